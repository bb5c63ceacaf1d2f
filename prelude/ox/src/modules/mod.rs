//! What a script can name: the globals, `json`, and a module for each `std/...` library.
//!
//! The transpiler finds the names in `#[doc(alias)]` attributes: `"Name"` marks an export as a
//! value, `"name()"` a direct call of it, and `"Name.member()"` a direct call of its member.

pub mod ast;
pub mod chars;
pub mod copy;
pub mod dir;
pub mod dir_r;
pub mod fiber;
pub mod fs;
pub mod global;
pub mod io;
pub mod json;
pub mod lang;
pub mod log;
pub mod math;
pub mod option;
pub mod path;
pub mod path_conv;
pub mod process;
pub mod queue;
pub mod rand;
pub mod shell;
#[cfg(feature = "socket")]
pub mod socket;
pub mod system;
pub mod temp_file;
pub mod text_util;
pub mod thread;
pub mod time;
pub mod uri;
pub mod xml_input;

/// A package, one of its libraries, and what gives the library's script object.
type Library = (&'static str, &'static str, fn() -> crate::Value);

/// What `OX.script` finds by name.
const LIBRARIES: &[Library] = &[
    ("json", "json", json::module),
    ("std", "ast", ast::module),
    ("std", "char", chars::module),
    ("std", "copy", copy::module),
    ("std", "dir", dir::module),
    ("std", "dir_r", dir_r::module),
    ("std", "fiber", fiber::module),
    ("std", "fs", fs::module),
    ("std", "io", io::module),
    ("std", "lang", lang::module),
    ("std", "log", log::module),
    ("std", "math", math::module),
    ("std", "option", option::module),
    ("std", "path", path::module),
    ("std", "path_conv", path_conv::module),
    ("std", "process", process::module),
    ("std", "queue", queue::module),
    ("std", "rand", rand::module),
    ("std", "shell", shell::module),
    #[cfg(feature = "socket")]
    ("std", "socket", socket::module),
    ("std", "system", system::module),
    ("std", "temp_file", temp_file::module),
    ("std", "text_util", text_util::module),
    ("std", "thread", thread::module),
    ("std", "time", time::module),
    ("std", "uri", uri::module),
];
