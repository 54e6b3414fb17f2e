//! The file formats of other tools, each with a reader and a writer.

pub mod imi;
