//! The script's surroundings: its arguments, its environment and other programs.

mod arguments;
mod command_line;
mod environment;
mod process;
mod status;

pub use self::{arguments::*, command_line::*, environment::*, process::*};
