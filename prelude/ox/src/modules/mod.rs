//! What a script can name: the globals, `json`, and a module for each `std/...` library.
//!
//! The transpiler finds the names in `#[doc(alias)]` attributes: `"Name"` marks an export as a
//! value, `"name()"` a direct call of it, and `"Name.member()"` a direct call of its member.

pub mod chars;
pub mod copy;
pub mod dir;
pub mod dir_r;
pub mod fiber;
pub mod fs;
pub mod global;
pub mod io;
pub mod json;
pub mod log;
pub mod math;
pub mod option;
pub mod path;
pub mod path_conv;
pub mod process;
pub mod queue;
pub mod rand;
pub mod shell;
pub mod system;
pub mod temp_file;
pub mod text_util;
pub mod thread;
pub mod time;
pub mod uri;
