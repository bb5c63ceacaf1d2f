//! The script's surroundings: its arguments, its environment and other programs.

mod arguments;
mod command_line;
mod environment;
mod process;

pub use self::{arguments::*, command_line::*, environment::*, process::*};
