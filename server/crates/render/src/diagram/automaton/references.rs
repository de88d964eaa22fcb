//! Where arrows would form a thicket, textbooks write "to state 8" instead. So does this.

use crate::diagram::figure::{Figure, Part, Row, Stroke};

/// A figure keeps all its arrows up to this many, or up to this many for two states.
const MOST_ARROWS: usize = 30;
const MOST_ARROWS_FOR_TWO: usize = 5;
/// A state with more arrows into it keeps only the first.
const MOST_ARRIVALS: usize = 2;
const ROW_COLUMNS: usize = 44;

pub fn thin_out(figure: &mut Figure) {
    let (count, states) = (figure.edges.len(), figure.nodes.len());
    if count <= MOST_ARROWS || count * 2 <= states * MOST_ARROWS_FOR_TWO {
        return;
    }
    let mut arrivals = vec![0; states];
    figure.edges.iter().for_each(|edge| arrivals[edge.to] += 1);
    let (mut has_arrow, mut rows) = (vec![false; states], vec![Vec::<String>::new(); states]);
    figure.edges.retain(|edge| {
        let is_first = edge.from != edge.to && !std::mem::replace(&mut has_arrow[edge.to], true);
        if is_first || edge.stroke != Stroke::Plain || arrivals[edge.to] <= MOST_ARRIVALS {
            return true;
        }
        let reference = format!("{} to {}", edge.label, figure.nodes[edge.to].label);
        match rows[edge.from].last_mut().filter(|row| row.chars().count() + reference.chars().count() < ROW_COLUMNS) {
            Some(row) => *row += &format!("   {reference}"),
            None => rows[edge.from].push(reference),
        }
        false
    });
    for (node, rows) in figure.nodes.iter_mut().zip(rows) {
        rows.into_iter().for_each(|row| node.add_row(Row::plain(Part::References, row)));
        node.rows.sort_by_key(|row| row.part);
    }
    if figure.edges.len() < count {
        figure.legend.push("In a box, `a to 8` stands for an arrow with the label a that leads to state 8.".to_owned());
    }
}
