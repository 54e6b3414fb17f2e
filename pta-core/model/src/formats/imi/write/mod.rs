//! A model written out as files of IMITATOR 3.

mod arithmetic;
mod arrays;
mod model;
mod property;
mod reserved;
mod statements;
mod syntax;
mod types;

pub use self::model::to_imi;
pub use self::property::can_ask;
