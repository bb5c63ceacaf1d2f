//! `std/io`: files and the standard streams.

use std::io::SeekFrom;
use std::rc::Rc;

use crate::classes::buffer::{Buffer, Element};
use crate::internal::*;
use crate::os::{as_path, failure, read_file, reason};
use crate::sequence::{Sequence, Source};
use crate::stream::{Device, Stream};

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .constant("File", file_class())
        .constant("stdin", standard_input())
        .constant("stdout", standard_output())
        .constant("stderr", standard_error())
});

const FROM_START: u32 = 0;
const FROM_HERE: u32 = 1;
const FROM_END: u32 = 2;

static FILE: Builtin = Builtin::new(|| {
    Definition::class("File")
        .flags(&[("SEEK_SET", FROM_START), ("SEEK_CUR", FROM_HERE), ("SEEK_END", FROM_END)])
        .function("load_text", |call| load_text(&call.text(0)?))
        .function("store_text", |call| store_text(&call.text(0)?, &call.text(1)?))
        .method("$init", |call| {
            let (path, mode) =
                (call.text(0)?, call.optional_text(1)?.unwrap_or_else(|| "rb".into()));
            let stream = Stream::open(as_path(&path), mode.as_bytes());
            call.attach(File(stream.map_err(failure("fopen", &[&path, &mode]))?))
        })
        .method("$close", |call| stream(call.this)?.close())
        .method("$iter", |call| Records::read(call.this, call.value(0)))
        .method("puts", |call| stream(call.this)?.write(call.text(0)?.as_bytes()))
        .method("putc", |call| stream(call.this)?.write(&[to_i32(call.number(0)?)? as u8]))
        .method("gets", |call| stream(call.this)?.read_line())
        .method("getc", |call| Ok(stream(call.this)?.read_byte()?.map(f64::from)))
        .method("flush", |call| stream(call.this)?.flush())
        .method("seek", |call| stream(call.this)?.seek(position(call.number(0)?, call.number(1)?)?))
        .getter("eof", |call| stream(call.this)?.at_end())
        .getter("error", |call| stream(call.this)?.failed())
        .getter("is_tty", |call| stream(call.this)?.is_terminal())
        .function("load_data", |call| {
            let bytes = std::fs::read(as_path(&call.text(0)?)).map_err(failure("stat", &[]))?;
            Ok(Buffer::object(Element::UInt8, bytes))
        })
        .function("store_data", |call| {
            store_text(&call.text(0)?, &Str::from_bytes(&Buffer::of(call.value(1))?.to_bytes()))
        })
        .method("read", |call| {
            let (stream, buffer) = (stream(call.this)?, selected_items(call)?);
            let bytes = stream.read_up_to(buffer.byte_length())?;
            buffer.store(&bytes);
            Ok(buffer.items_in(bytes.len()) as f64)
        })
        .method("write", |call| {
            let (stream, buffer) = (stream(call.this)?, selected_items(call)?);
            stream.write(&buffer.to_bytes()).map(|()| buffer.length() as f64)
        })
        .c_functions(&["from_c"])
        .c_methods(&["to_c"])
});

static STDIN: Builtin = Builtin::new(|| Definition::of(file_on(Stream::new(Device::Input))));
static STDOUT: Builtin = Builtin::new(|| Definition::of(file_on(Stream::new(Device::Output))));
static STDERR: Builtin = Builtin::new(|| Definition::of(file_on(Stream::new(Device::Errors))));

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `File`.
#[doc(alias = "File")]
pub fn file_class() -> Value {
    FILE.value()
}

/// Standard input, as a `File`.
#[doc(alias = "stdin")]
pub fn standard_input() -> Value {
    STDIN.value()
}

/// Standard output, as a `File`.
#[doc(alias = "stdout")]
pub fn standard_output() -> Value {
    STDOUT.value()
}

/// Standard error, as a `File`.
#[doc(alias = "stderr")]
pub fn standard_error() -> Value {
    STDERR.value()
}

/// Writes text to standard output.
#[doc(alias = "stdout.puts()")]
pub fn puts(text: impl Into<Str>) {
    output::write_bytes(text.into().as_bytes());
}

/// Writes text to standard error.
#[doc(alias = "stderr.puts()")]
pub fn puts_error(text: impl Into<Str>) {
    output::write_error_bytes(text.into().as_bytes());
}

/// The next line of standard input with its line feed, or null at the end.
#[doc(alias = "stdin.gets()")]
pub fn gets() -> Result<Option<Str>> {
    stream(&standard_input())?.read_line()
}

/// The whole of a file.
#[doc(alias = "File.load_text()")]
pub fn load_text(path: &Str) -> Result<Str> {
    read_file(path)
}

/// Replaces the contents of a file.
#[doc(alias = "File.store_text()")]
pub fn store_text(path: &Str, text: &Str) -> Result<()> {
    output::flush();
    std::fs::write(as_path(path), text.as_bytes()).map_err(|error| {
        let reason = reason(&error);
        SYSTEM_ERROR.raise(format!("\"fopen\" (cannot open file \"{path}\") failed: {reason}"))
    })
}

struct File(Rc<Stream>);

trace!(File);

impl State for File {
    const NOUN: &str = "a file";
}

pub(super) fn file_on(stream: Rc<Stream>) -> Object {
    FILE.instance_with(File(stream))
}

fn stream(file: &Value) -> Result<Rc<Stream>> {
    Ok(state::<File>(file)?.0.clone())
}

fn selected_items(call: Call) -> Result<Buffer> {
    Buffer::of(call.value(0))?.selected(call.value(1), call.value(2))
}

pub(super) fn read_rest(file: &Value) -> Result<Str> {
    stream(file)?.read_rest()
}

fn position(offset: f64, origin: f64) -> Result<SeekFrom> {
    match u32::try_from(to_i32(origin)?).ok().filter(|_| !origin.is_nan()) {
        Some(FROM_START) if offset >= 0.0 => Ok(SeekFrom::Start(offset as u64)),
        Some(FROM_HERE) => Ok(SeekFrom::Current(offset as i64)),
        Some(FROM_END) => Ok(SeekFrom::End(offset as i64)),
        _ => Err(SYSTEM_ERROR.raise("\"fseek\" failed: Invalid argument")),
    }
}

/// `file.$iter(reader)`: what `reader(file)` gives until that is null. Without a reader, lines.
struct Records {
    file: Value,
    reader: Value,
    current: Slot<Value>,
}

trace!(Records: file, reader, current);

impl Records {
    fn read(file: &Value, reader: &Value) -> Result<Sequence> {
        let records = Self { file: file.clone(), reader: reader.clone(), current: Slot::default() };
        records.fetch()?;
        Ok(Sequence::new(records))
    }

    fn fetch(&self) -> Result<()> {
        self.current.set(match &self.reader {
            Value::Null => stream(&self.file)?.read_line()?.into(),
            reader => reader.call(std::slice::from_ref(&self.file))?,
        });
        Ok(())
    }
}

impl Source<Value> for Records {
    fn peek(&self) -> Result<Option<Value>> {
        Ok(Some(self.current.get()).filter(|record| !record.is_null()))
    }

    fn advance(&self) -> Result<()> {
        if self.at_end()? { Ok(()) } else { self.fetch() }
    }

    fn close(&self) -> Result<()> {
        self.file.close()
    }
}
