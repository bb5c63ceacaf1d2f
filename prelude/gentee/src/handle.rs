//! `handle`: an archive that is being written.

use std::fs::Metadata;
use std::io::{self, Read};
use std::sync::{Arc, Mutex};

use rustward_prelude::{plain_data, trace};

use crate::thread::locked;
use crate::{Item, Parcel, Printable};

/// The writer of one archive format. The name of a folder ends in a slash.
#[cfg_attr(not(feature = "archive"), expect(dead_code, reason = "nothing makes a handle"))]
pub(crate) trait Packer: Send {
    fn add(&mut self, name: &[u8], metadata: &Metadata, contents: &mut dyn Read) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}

/// An open archive, or none. Copies, in any thread, refer to the same one.
#[derive(Clone, Default)]
pub struct Handle(pub(crate) Arc<Mutex<Option<Box<dyn Packer>>>>);

trace!(Handle);
plain_data!(Handle);

impl Printable for Handle {
    fn print_to(&self, output: &mut Vec<u8>) {
        locked(&self.0).as_ref().map(|_| "handle").print_to(output);
    }
}

impl Item for Handle {
    fn initial() -> Self {
        Self::default()
    }

    fn pack(&self) -> Parcel<Self> {
        Parcel::of(self.clone())
    }
}
