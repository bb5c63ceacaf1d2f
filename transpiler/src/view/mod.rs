//! Code for people to look at: highlighted on a terminal, or beside its script on a page.

mod describe;
mod highlight;
mod html;
mod rust_tokens;
mod terminal;
mod variables;

pub(crate) use describe::describe_types;
pub use html::page;
pub use terminal::for_terminal;
