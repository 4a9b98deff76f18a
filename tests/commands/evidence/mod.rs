//! What a run leaves as evidence, and the commands that read it.

mod record;
