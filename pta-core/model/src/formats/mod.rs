//! The languages that models are read from and written in.

mod converted;
pub mod imi;
mod loaded;
mod names;
pub mod pta;
mod text;

pub use self::converted::Converted;
pub use self::loaded::{Language, Loaded, Origin};
pub use self::names::type_name;
pub use self::text::read_text;
