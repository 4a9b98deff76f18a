//! The exchanges of a large run's routine cases, compressed. `report.js` unpacks and draws them.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::diagram::Diagram;
use super::lines::Lines;

/// Higher levels take twice the time, and save a twentieth.
const LEVEL: Compression = Compression::new(4);

/// Two streams, since text compresses best beside its like.
pub struct Pack {
    pub lines: Lines,
    /// The text of those lines.
    text: ZlibEncoder<Vec<u8>>,
    /// A line of JSON for each case.
    cases: ZlibEncoder<Vec<u8>>,
}

impl Pack {
    pub fn new() -> Self {
        let stream = || ZlibEncoder::new(Vec::new(), LEVEL);
        Self { lines: Lines::default(), text: stream(), cases: stream() }
    }

    /// The diagram was drawn with `lines`, and `markup` is from `packed.html`.
    pub fn add(&mut self, id: &str, markup: &str, diagram: &Diagram<'_>) -> io::Result<()> {
        let mut case = serde_json::to_vec(&(id, markup, diagram.without_names()))?;
        case.push(b'\n');
        self.cases.write_all(&case)?;
        self.text.write_all(self.lines.take_new().as_bytes())
    }

    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        for (name, stream) in [("lines", self.text), ("cases", self.cases)] {
            let packed = STANDARD.encode(stream.finish()?);
            write!(out, "\n<template id=\"packed-{name}\">{packed}</template>")?;
        }
        Ok(())
    }
}
