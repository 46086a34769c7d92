//! Strongly connected components, by Tarjan's algorithm without recursion.

/// The components of the graph in which node `n` points to each of `edges[n]`. A component comes
/// after those that it points to, and lists its nodes in ascending order.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;
    // For an open node, the lowest position in `open` that it reaches.
    let mut lowest = vec![UNSEEN; edges.len()];
    let (mut open, mut path, mut found) = (vec![], vec![], vec![]);
    for root in 0..edges.len() {
        let mut entering = Some(root).filter(|&root| lowest[root] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
                open.push(node);
            }
            let Some((node, position, next_edge)) = path.last_mut() else { break };
            match edges[*node].get(*next_edge) {
                Some(&target) if lowest[target] == UNSEEN => entering = Some(target),
                Some(&target) => {
                    lowest[*node] = lowest[*node].min(lowest[target]);
                    *next_edge += 1;
                }
                None => {
                    if lowest[*node] == *position {
                        let mut component = open.split_off(*position);
                        component.iter().for_each(|&member| lowest[member] = DONE);
                        component.sort_unstable();
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn components_follow_what_they_point_to() {
        let edges = [vec![1], vec![2, 3], vec![1], vec![3], vec![0, 5], vec![4]];
        assert_eq!(components(&edges), [vec![3], vec![1, 2], vec![0], vec![4, 5]]);
    }
}
