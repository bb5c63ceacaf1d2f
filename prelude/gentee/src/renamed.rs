//! The names under which the first release had the functions of files, paths and archives.
//!
//! They take a path as `&str`, which cannot hold a name that is not UTF-8. Projects that were
//! converted then call them; the transpiler reads no macro, and so writes the present names.

#[cfg(feature = "time")]
use rustward_prelude::List;
use rustward_prelude::{Gc, Result, Str};

use crate::{Buffer, File, FileInfo, Printable, files, paths};
#[cfg(feature = "archive")]
use crate::{Handle, archives};

macro_rules! renamed {
    ($($(#[$condition:meta])? $old:ident($($name:ident: $ty:ty),*) -> $result:ty
        = $new:path $(, $convert:expr)?;)*) => {$(
        $(#[$condition])?
        #[doc = concat!("The former name of `", stringify!($new), "`.")]
        #[deprecated = "its documentation names the function that takes its place"]
        pub fn $old($($name: $ty),*) -> $result {
            $($convert)?($new($($name),*))
        }
    )*};
}

fn text(path: Str) -> String {
    path.to_string()
}

fn text_or_error(path: Result<Str>) -> Result<String> {
    path.map(text)
}

renamed! {
    join_path(parts: &[&dyn Printable]) -> String = paths::join, text;
    absolute_path(path: &str) -> Result<String> = paths::absolute, text_or_error;
    base_name(path: &str) -> String = paths::base_name, text;
    parent_path(path: &str) -> String = paths::parent, text;
    extension(path: &str) -> String = paths::extension, text;
    full_path(info: &Gc<FileInfo>) -> String = paths::of, text;
    archive_name(info: &Gc<FileInfo>, root: &str) -> String = paths::in_archive, text;

    read_file(path: &str) -> Result<Str> = files::read;
    read_file_into(path: &str, buffer: &Buffer) -> Result<Buffer> = files::read_into;
    read_file_part(path: &str, offset: i64, length: i64) -> Result<Buffer> = files::read_part;
    write_file(path: &str, text: &Str) -> Result = files::write;
    write_file_bytes(path: &str, buffer: &Buffer) -> Result = files::write_bytes;
    append_file(path: &str, text: &Str) -> Result = files::append;
    append_file_bytes(path: &str, buffer: &Buffer) -> Result = files::append_bytes;
    create_file(path: &str, empty: bool) -> Result = files::create;
    copy_file(source: &str, target: &str) -> Result<i64> = files::copy;
    open_file(path: &str, flags: i64) -> Result<File> = files::open;
    file_mode(path: &str) -> Result<i64> = files::mode;
    set_file_mode(path: &str, mode: i64) -> Result = files::set_mode;
    file_exists(path: &str) -> Result<bool> = files::exists;
    current_directory() -> Result<String> = files::current_directory, text_or_error;
    change_directory(path: &str) -> Result = files::change_directory;
    create_directory(path: &str) -> Result = files::create_directory;
    is_empty_directory(path: &str) -> Result<bool> = files::is_empty_directory;
    remove_file(path: &str) -> Result = files::remove;
    remove_directory(path: &str) -> Result = files::remove_directory;
    rename_file(old: &str, new: &str) -> Result = files::rename;
    temporary_directory() -> String = files::temporary_directory, text;
    create_temporary_directory(parent: &str, prefix: &str) -> Result<String>
        = files::create_temporary_directory, text_or_error;

    #[cfg(feature = "hash")]
    md5_of_file(path: &str) -> Result<String> = crate::file_md5;
    #[cfg(feature = "hash")]
    sha256_of_file(path: &str) -> Result<String> = crate::file_sha256;
    #[cfg(feature = "http")]
    download(url: &str, path: &str) -> Result<i64> = crate::download_file;
    #[cfg(feature = "listing")]
    search_directory(path: &str, flags: i64, pattern: &str) -> Result<Infos> = files::search;
    #[cfg(feature = "listing")]
    search_directory_except(path: &str, flags: i64, patterns: &List<Str>, ignored: &List<Str>)
        -> Result<Infos> = files::search_except;
}

#[cfg(feature = "time")]
type Infos = List<Gc<FileInfo>>;

#[cfg(feature = "time")]
renamed! {
    file_info(path: &str) -> Result<Gc<FileInfo>> = files::info;
    open_file_info(file: &File) -> Result<Gc<FileInfo>> = files::open_file_info;
    read_directory(path: &str) -> Result<Infos> = files::list;
    set_file_time(path: &str, time: &Gc<crate::Time>) -> Result = files::set_time;
    file_info_to_object(info: &Gc<FileInfo>) -> crate::Obj = files::info_to_object;
}

#[cfg(feature = "archive")]
renamed! {
    compress_file(archive: &Handle, path: &str, name: &str) -> Result = archives::add;
    close_archive(archive: &Handle) -> Result = archives::close;
    create_tar_gz(path: &str) -> Result<Handle> = archives::create_tar_gz;
    pack_tar_gz(archive: &str, path: &str) -> Result = archives::pack_tar_gz;
    read_tar_gz(path: &str) -> Result<Infos> = archives::list_tar_gz;
    unpack_tar_gz(path: &str, folder: &str) -> Result = archives::unpack_tar_gz;
    unpack_tar_gz_except(path: &str, folder: &str, patterns: &List<Str>, ignored: &List<Str>)
        -> Result = archives::unpack_tar_gz_except;
    create_zip(path: &str) -> Result<Handle> = archives::create_zip;
    pack_zip(archive: &str, path: &str) -> Result = archives::pack_zip;
    read_zip(path: &str) -> Result<Infos> = archives::list_zip;
    unpack_zip(path: &str, folder: &str) -> Result = archives::unpack_zip;
    unpack_zip_except(path: &str, folder: &str, patterns: &List<Str>, ignored: &List<Str>)
        -> Result = archives::unpack_zip_except;
}
