//! Tables of figures, for a terminal or a Markdown page.

/// Rows of text under a header. The first column holds names, and the others figures.
#[derive(Debug)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(corner: &str, columns: impl IntoIterator<Item = String>) -> Table {
        Table { header: named(corner, columns), rows: Vec::new() }
    }

    pub fn push(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        let row = named(name, cells);
        assert_eq!(row.len(), self.header.len(), "a row has a cell for each column");
        self.rows.push(row);
    }

    pub fn plain(&self) -> String {
        let width = |column: usize| self.lines().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        let align = |row: &Vec<String>| {
            let figures = row.iter().zip(&widths).skip(1).map(|(cell, width)| format!("  {cell:>width$}"));
            let line = format!("{:1$}", row[0], widths[0]) + &figures.collect::<String>();
            line.trim_end().to_owned() + "\n"
        };
        self.lines().map(align).collect()
    }

    pub fn markdown(&self) -> String {
        let mut lines: Vec<String> = self.lines().map(|row| format!("| {} |\n", row.join(" | "))).collect();
        lines.insert(1, format!("|---|{}\n", "--:|".repeat(self.header.len() - 1)));
        lines.concat()
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        std::iter::once(&self.header).chain(&self.rows)
    }
}

fn named(name: &str, cells: impl IntoIterator<Item = String>) -> Vec<String> {
    std::iter::once(name.to_owned()).chain(cells).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stand_left_and_figures_right() {
        let mut table = Table::new("workload", ["s".to_owned()]);
        table.push("Tak", ["0.25".to_owned()]);
        assert_eq!(table.plain(), "workload     s\nTak       0.25\n");
        assert_eq!(table.markdown(), "| workload | s |\n|---|--:|\n| Tak | 0.25 |\n");
    }
}
