//! Buffers of C numbers, such as `UInt8(512)`. They have bounds, and no address that a script can see.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use crate::internal::*;

static BUFFER: Builtin = Builtin::new(|| {
    Definition::of(Object::new())
        .method("$to_str", |call| call.state::<Buffer>()?.text(call.number(0)?, call.value(1)))
        .method("$to_json", |call| Ok(call.state::<Buffer>()?.numbers()))
        .method("$iter", |call| {
            let indexes: List = (0..call.state::<Buffer>()?.length())
                .map(|index| Value::Number(index as f64))
                .collect();
            let read = Closure::capturing(call.this.clone(), |buffer, (index,)| buffer.item(index));
            Ok(indexes.iter().map(read))
        })
});

/// The type of a buffer's items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    Int8,
    Int16,
    Int32,
    Int64,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Float32,
    Float64,
}

impl Element {
    /// The type as a script sees it.
    pub(crate) fn define(self) -> Definition {
        Definition::of(Object::new())
            .constant("$name", format!("{self:?}"))
            .constant("size", self.size() as f64)
            .constant("length", 1.0)
            .getter("pointer", move |_| -> Result<()> {
                Err(TYPE_ERROR.raise(format!(
                    "\"{self:?}.pointer\" needs C pointers, which are not supported"
                )))
            })
            .function("$call", move |call| match call.value(0) {
                Value::Null => Err(TYPE_ERROR.raise(format!(
                    "\"{self:?}()\" without a length makes a C value, which is not supported"
                ))),
                length => Buffer::zeroed(self, to_index(length.to_number()?)?),
            })
    }

    fn size(self) -> usize {
        match self {
            Self::Int8 | Self::UInt8 => 1,
            Self::Int16 | Self::UInt16 => 2,
            Self::Int32 | Self::UInt32 | Self::Float32 => 4,
            Self::Int64 | Self::UInt64 | Self::Float64 => 8,
        }
    }

    /// The item that `bytes` start with.
    fn read(self, bytes: &[u8]) -> Option<f64> {
        Some(match self {
            Self::Int8 => i8::from_ne_bytes(*bytes.first_chunk()?).into(),
            Self::Int16 => i16::from_ne_bytes(*bytes.first_chunk()?).into(),
            Self::Int32 => i32::from_ne_bytes(*bytes.first_chunk()?).into(),
            Self::Int64 => i64::from_ne_bytes(*bytes.first_chunk()?) as f64,
            Self::UInt8 => u8::from_ne_bytes(*bytes.first_chunk()?).into(),
            Self::UInt16 => u16::from_ne_bytes(*bytes.first_chunk()?).into(),
            Self::UInt32 => u32::from_ne_bytes(*bytes.first_chunk()?).into(),
            Self::UInt64 => u64::from_ne_bytes(*bytes.first_chunk()?) as f64,
            Self::Float32 => f32::from_ne_bytes(*bytes.first_chunk()?).into(),
            Self::Float64 => f64::from_ne_bytes(*bytes.first_chunk()?),
        })
    }

    /// Stores one item. An integer that does not fit keeps its low bits, as in C.
    fn write(self, number: f64, item: &mut [u8]) {
        let whole = number as i128;
        match self {
            Self::Int8 | Self::UInt8 => item.copy_from_slice(&[whole as u8]),
            Self::Int16 | Self::UInt16 => item.copy_from_slice(&(whole as u16).to_ne_bytes()),
            Self::Int32 | Self::UInt32 => item.copy_from_slice(&(whole as u32).to_ne_bytes()),
            Self::Int64 | Self::UInt64 => item.copy_from_slice(&(whole as u64).to_ne_bytes()),
            Self::Float32 => item.copy_from_slice(&(number as f32).to_ne_bytes()),
            Self::Float64 => item.copy_from_slice(&number.to_ne_bytes()),
        }
    }
}

/// A run of items in memory that other buffers may share.
#[derive(Clone)]
pub(crate) struct Buffer {
    element: Element,
    memory: Rc<RefCell<Vec<u8>>>,
    /// The bytes of `memory` that are this buffer's.
    extent: Range<usize>,
}

trace!(Buffer);

impl State for Buffer {
    const NOUN: &str = "a C value";
}

impl Buffer {
    pub(crate) fn of(value: &Value) -> Result<&Self> {
        state(value)
    }

    pub(crate) fn object(element: Element, bytes: Vec<u8>) -> Object {
        BUFFER.instance_with(Self {
            element,
            extent: 0..bytes.len(),
            memory: Rc::new(bytes.into()),
        })
    }

    fn zeroed(element: Element, length: usize) -> Result<Object> {
        let (size, mut bytes) = (length.saturating_mul(element.size()), Vec::new());
        bytes.try_reserve_exact(size).map_err(|_| NO_MEMORY_ERROR.raise("not enough memory"))?;
        bytes.resize(size, 0);
        Ok(Self::object(element, bytes))
    }

    pub(crate) fn length(&self) -> usize {
        self.items_in(self.extent.len())
    }

    pub(crate) fn byte_length(&self) -> usize {
        self.extent.len()
    }

    /// How many whole items so many bytes are.
    pub(crate) fn items_in(&self, bytes: usize) -> usize {
        bytes / self.element.size()
    }

    /// The items from `start` on, and at most `count` of them, as far as there are any.
    fn within(&self, start: usize, count: usize) -> Self {
        let start = start.min(self.length());
        let end = start.saturating_add(count).min(self.length());
        let [start, end] =
            [start, end].map(|index| self.extent.start + index * self.element.size());
        Self { extent: start..end, ..self.clone() }
    }

    /// The items that a call's optional start and count select.
    pub(crate) fn selected(&self, start: &Value, count: &Value) -> Result<Self> {
        Ok(self.within(to_index(start.to_number()?)?, optional_count(count)?.unwrap_or(usize::MAX)))
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        self.memory.borrow()[self.extent.clone()].to_vec()
    }

    /// Overwrites its start with as many of the bytes as fit.
    pub(crate) fn store(&self, bytes: &[u8]) {
        let count = bytes.len().min(self.extent.len());
        self.memory.borrow_mut()[self.extent.start..][..count].copy_from_slice(&bytes[..count]);
    }

    /// `buffer[index]`, which is null past the end.
    pub(crate) fn get(&self, index: f64) -> Result<Option<f64>> {
        let offset = to_index(index)?.saturating_mul(self.element.size());
        Ok(self.memory.borrow()[self.extent.clone()]
            .get(offset..)
            .and_then(|item| self.element.read(item)))
    }

    /// `buffer[index] = value`.
    pub(crate) fn set(&self, index: f64, value: &Value) -> Result<()> {
        let (index, size) = (to_index(index)?, self.element.size());
        if index >= self.length() {
            return Err(RANGE_ERROR.raise("item's index overflow"));
        }
        let number = value.to_number()?;
        self.element.write(
            number,
            &mut self.memory.borrow_mut()[self.extent.start + index * size..][..size],
        );
        Ok(())
    }

    /// `C.get_ref`: a buffer over some of the same items.
    pub(crate) fn part(&self, start: f64, count: &Value) -> Result<Object> {
        let (start, count) = (to_index(start)?, optional_count(count)?);
        if start >= self.length() {
            return Err(RANGE_ERROR.raise("array offset overflow"));
        }
        if count.is_some_and(|count| count > self.length() - start) {
            return Err(RANGE_ERROR.raise("reference length overflow"));
        }
        Ok(BUFFER.instance_with(self.within(start, count.unwrap_or(usize::MAX))))
    }

    /// `C.copy`, which stops at the end of either buffer.
    pub(crate) fn copy(
        &self,
        start: f64,
        source: &Self,
        source_start: f64,
        count: &Value,
    ) -> Result<()> {
        let target = self.within(to_index(start)?, usize::MAX);
        let count = optional_count(count)?.unwrap_or(usize::MAX).min(target.length());
        target.store(&source.within(to_index(source_start)?, count).to_bytes());
        Ok(())
    }

    /// `C.fill`.
    pub(crate) fn fill(&self, number: f64, start: &Value, count: &Value) -> Result<()> {
        let extent = self.selected(start, count)?.extent;
        let bytes = &mut self.memory.borrow_mut()[extent];
        bytes
            .chunks_exact_mut(self.element.size())
            .for_each(|item| self.element.write(number, item));
        Ok(())
    }

    fn text(&self, start: f64, count: &Value) -> Result<Str> {
        if self.element.size() != 1 {
            return Err(TYPE_ERROR.raise("the value cannot be converted to string"));
        }
        let (start, count) = (to_index(start)?, optional_count(count)?);
        if count.is_some_and(|count| start.saturating_add(count) > self.length()) {
            return Err(RANGE_ERROR.raise("position overflow"));
        }
        Ok(Str::from_bytes(&self.within(start, count.unwrap_or(usize::MAX)).to_bytes()))
    }

    fn numbers(&self) -> List {
        self.to_bytes()
            .chunks_exact(self.element.size())
            .map(|item| self.element.read(item).into())
            .collect()
    }
}

fn optional_count(count: &Value) -> Result<Option<usize>> {
    if count.is_null() { Ok(None) } else { to_index(count.to_number()?).map(Some) }
}
