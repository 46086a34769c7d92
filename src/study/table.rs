//! Tables of plain text.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// The first row is the header. The last cell of a shorter row runs across the other columns.
pub fn render(rows: &[Vec<String>], align: impl Fn(usize) -> Align) -> String {
    let columns = rows.first().map_or(0, Vec::len);
    let runs_across = |row: &[String], column: usize| row.len() < columns && column + 1 == row.len();
    let width = |column: usize| {
        let cells = rows.iter().filter(|row| !runs_across(row, column)).filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
            let is_left = align(column) == Align::Left || runs_across(row, column);
            if is_left { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        });
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
