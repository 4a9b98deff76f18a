//! The matrix as CSV, for a spreadsheet.

use std::io::{self, Write};

use super::grid::{Column, Grid};
use super::pairs::{Meeting, Pairs};
use crate::report::text;

/// Without it, Excel reads the file in the system's legacy encoding.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Both tables, where there are both, with an empty row between them.
pub fn write(grid: &Grid<'_>, pairs: &Pairs, out: &mut dyn Write) -> io::Result<()> {
    let tables = [grid_rows(grid), pair_rows(pairs)];
    let rows =
        tables.into_iter().filter(|rows| !rows.is_empty()).collect::<Vec<_>>().join(&Vec::new());
    let width = rows.iter().map(Vec::len).max().unwrap_or_default();
    out.write_all(BYTE_ORDER_MARK.as_bytes())?;
    // With quotes everywhere, a spreadsheet that splits at `;` finds no new cell inside a name.
    let mut sheet = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(out);
    for mut row in rows {
        row.resize(width, String::new());
        sheet.write_record(row.iter().map(|it| cell(it)))?;
    }
    sheet.flush()
}

fn grid_rows(grid: &Grid<'_>) -> Vec<Vec<String>> {
    if grid.columns.is_empty() {
        return Vec::new();
    }
    let about = |labels: [&str; 3], value: fn(&Column) -> String| {
        labels.map(String::from).into_iter().chain(grid.columns.iter().map(value)).collect()
    };
    let mut rows = vec![
        about(["requirement", "source", "text"], |it| it.product.clone()),
        about(["overall result", "", ""], |it| it.outcome.to_string()),
        about(["edition", "", ""], |it| it.edition.to_string()),
        about(["suite", "", ""], |it| it.suite.clone()),
        about(["scope", "", ""], |it| it.scope.clone()),
    ];
    for row in &grid.rows {
        let labels = [row.id, row.source, row.text].map(String::from);
        rows.push(
            labels.into_iter().chain(row.standings.iter().map(ToString::to_string)).collect(),
        );
    }
    rows
}

fn pair_rows(pairs: &Pairs) -> Vec<Vec<String>> {
    if pairs.products.is_empty() {
        return Vec::new();
    }
    let told = |it: &Meeting| {
        [&[format!("{}: {}", it.verdict, it.summary)], &it.blame[..]].concat().join(". ")
    };
    let mut rows = vec![[&["product \\ its partner".to_owned()], &pairs.products[..]].concat()];
    for (product, cells) in pairs.products.iter().zip(&pairs.cells) {
        let cells = cells.iter().map(|cell| cell.iter().map(told).collect::<Vec<_>>().join(" / "));
        rows.push([product.clone()].into_iter().chain(cells).collect());
    }
    rows
}

/// Text that a spreadsheet does not take for a formula.
fn cell(text: &str) -> String {
    const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    let text = text::line(text);
    if text.trim_start().starts_with(FORMULA_STARTS) { format!("'{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_becomes_text() {
        let cells = ["=1+1", "\t@SUM(A1)", "-x", "A-Z = fine"].map(cell);
        assert_eq!(cells, ["'=1+1", "' @SUM(A1)", "'-x", "A-Z = fine"]);
    }
}
