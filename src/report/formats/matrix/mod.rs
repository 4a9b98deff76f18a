//! One page for the organiser of an event, from the results of many runs.

mod grid;
mod names;
mod pairs;
mod scope;
mod sheet;

use std::io;
use std::path::Path;

use serde::Serialize;

use super::html::Pages;
use crate::report::whole_file::write_whole;
use crate::results::Results;
use grid::{Grid, Part};
use names::Names;
use pairs::Pairs;

#[derive(Serialize)]
pub struct Matrix<'a> {
    products: usize,
    runs: usize,
    grid: Grid<'a>,
    parts: Vec<Part>,
    pairs: Pairs,
    #[serde(skip)]
    names: Names,
}

impl<'a> Matrix<'a> {
    pub const PAGE: &'static str = "matrix.html";
    pub const SHEET: &'static str = "matrix.csv";

    /// It holds no text from a server or a profile but the products' names, and with `anonymous`
    /// not even those.
    pub fn of(runs: &'a [Results], anonymous: bool) -> Self {
        let names = Names::of(runs, anonymous);
        let (grid, pairs) = (Grid::of(runs, &names), Pairs::of(runs, &names));
        Self { products: names.len(), runs: runs.len(), parts: grid.parts(), grid, pairs, names }
    }

    /// For each hidden name, a line that says what stands for it.
    pub fn key(&self) -> Vec<String> {
        self.names.key()
    }

    pub fn write(&self, dir: &Path) -> io::Result<()> {
        std::fs::create_dir_all(dir)?;
        write_whole(&dir.join(Self::PAGE), |out| Pages::new()?.render("matrix.html", self, out))?;
        write_whole(&dir.join(Self::SHEET), |out| sheet::write(&self.grid, &self.pairs, out))
    }
}
