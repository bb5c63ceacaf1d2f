//! The server's command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::platform::folder::Layout;
use crate::{exit, output};

const USAGE: &str = "\
Serves a Wallaby site.

Options:
  --listen ADDRESS  A host and a port, or a port on loopback [default: 127.0.0.1:8080]
  --root DIR        The site's folder [default: the current one, or else `site`]
  --settings FILE   Lines of key=value [default: `.env` in the site's folder]
  -h, --help        Print this
";

const USAGE_STATUS: i64 = 2;

/// The folder in which a converted project has the site's data.
const DATA_FOLDER: &str = "site";

pub(super) struct Arguments {
    pub address: String,
    root: Option<PathBuf>,
    settings: Option<PathBuf>,
}

impl Arguments {
    /// Ends the program if they are wrong, or ask for help.
    pub(super) fn of_process() -> Self {
        Self::parse(env::args_os().skip(1)).unwrap_or_else(|message| {
            output::write_error_line(format_args!("error: {message}\n\n{}", USAGE.trim_end()));
            exit(USAGE_STATUS)
        })
    }

    fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let mut arguments = Self { address: "127.0.0.1:8080".into(), root: None, settings: None };
        while let Some(word) = words.next() {
            let word = word.to_string_lossy();
            let (option, attached) =
                word.split_once('=').map_or((&*word, None), |(name, value)| (name, Some(value)));
            let mut value = || {
                let value = attached.map(OsString::from).or_else(|| words.next());
                value.ok_or_else(|| format!("`{option}` needs a value"))
            };
            match option {
                "--listen" => arguments.address = with_host(&value()?.to_string_lossy()),
                "--root" => arguments.root = Some(value()?.into()),
                "--settings" => arguments.settings = Some(value()?.into()),
                "--" => {}
                "-h" | "--help" => {
                    output::write_str(USAGE);
                    exit(0)
                }
                _ => return Err(format!("there is no option `{option}`")),
            }
        }
        Ok(arguments)
    }

    /// The real path of the site's folder. No folder is served just for being the current one.
    pub(super) fn root(&self, layout: Layout) -> Result<PathBuf, String> {
        let index = match layout {
            Layout::Flat => "bin/index.wby",
            Layout::Apps => "apps/root/bin/index.wby",
        };
        let in_project = || {
            let projects = [Some(OsString::new()), env::var_os("CARGO_MANIFEST_DIR")];
            let folders = projects.into_iter().flatten().map(|at| Path::new(&at).join(DATA_FOLDER));
            folders.into_iter().find(|folder| folder.is_dir())
        };
        let root = match &self.root {
            Some(root) => root.clone(),
            None if Path::new(index).is_file() => ".".into(),
            None => {
                in_project().ok_or("there is no site here; name its folder with `--root DIR`")?
            }
        };
        match fs::canonicalize(&root) {
            Ok(real) if real.is_dir() => Ok(real),
            Ok(_) => Err(format!("`{}` is not a folder", root.display())),
            Err(error) => Err(format!("cannot open `{}`: {error}", root.display())),
        }
    }

    /// The real path of the settings, if there are any.
    pub(super) fn settings_file(&self, root: &Path) -> Result<Option<PathBuf>, String> {
        let Some(named) = &self.settings else {
            return Ok(fs::canonicalize(root.join(".env")).ok().filter(|file| file.is_file()));
        };
        let unreadable = |error| format!("cannot read `{}`: {error}", named.display());
        fs::canonicalize(named).map(Some).map_err(unreadable)
    }
}

fn with_host(address: &str) -> String {
    match address.trim_start_matches(':').parse::<u16>() {
        Ok(port) => format!("127.0.0.1:{port}"),
        Err(_) => address.to_owned(),
    }
}
