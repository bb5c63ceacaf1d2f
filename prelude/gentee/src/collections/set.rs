//! `set`: small non-negative integers, one bit each.

use std::cell::RefCell;
use std::rc::Rc;

use rustward_prelude::{List, Result, plain_data, trace};

use crate::error::Fault;
use crate::{Item, Parcel, Printable, Reference};

/// Every member is less than this.
const LIMIT: i64 = 64_000_000;

/// A set that all its clones share. It grows by words of 64 bits, which its length shows.
#[derive(Clone)]
pub struct Set(Rc<RefCell<Vec<u64>>>);

trace!(Set);
plain_data!(Set);

/// The word that holds an index, and the index's bit in it.
#[inline]
fn locate(index: i64) -> Result<(usize, u64)> {
    if !(0..LIMIT).contains(&index) {
        return Err(Fault::Index.error());
    }
    Ok((index as usize / 64, 1 << (index % 64)))
}

impl Set {
    /// An empty set.
    pub fn new() -> Set {
        Self::of(vec![0])
    }

    /// The set of the integers in an array.
    #[doc(alias = "set")]
    pub fn from_list(members: &List<i64>) -> Result<Set> {
        members.items().try_fold(Self::new(), |set, member| set.include(member))
    }

    /// The set of the positions at which a string of `0` and `1` has a `1`.
    #[doc(alias = "set")]
    pub fn from_text(digits: &str) -> Result<Set> {
        (0..).zip(digits.bytes()).try_fold(Self::new(), |set, (index, digit)| match digit {
            b'0' => Ok(set),
            b'1' => set.include(index),
            _ => Err(Fault::InvalidParameter.error()),
        })
    }

    /// The members, in ascending order.
    #[doc(alias = "arr")]
    pub fn members(&self) -> List<i64> {
        (0..).zip(self.flags()).filter_map(|(index, flag)| flag.then_some(index)).collect()
    }

    /// A `0` or a `1` for each integer up to the greatest member.
    #[doc(alias = "str")]
    pub fn to_text(&self) -> String {
        let digits: String = self.flags().map(|flag| if flag { '1' } else { '0' }).collect();
        digits.trim_end_matches('0').to_owned()
    }

    /// `set[index]`.
    #[inline]
    pub fn get(&self, index: i64) -> Result<bool> {
        let (word, bit) = locate(index)?;
        Ok(self.0.borrow().get(word).is_some_and(|word| word & bit != 0))
    }

    /// `set[index] = flag`.
    #[inline]
    pub fn set(&self, index: i64, flag: bool) -> Result<()> {
        let (word, bit) = locate(index)?;
        let mut words = self.0.borrow_mut();
        if words.len() <= word {
            words.resize(word + 1, 0);
        }
        words[word] = if flag { words[word] | bit } else { words[word] & !bit };
        Ok(())
    }

    /// The number of bits that the set has room for, a multiple of 64.
    #[doc(alias = "Len")]
    pub fn length(&self) -> i64 {
        self.0.borrow().len() as i64 * 64
    }

    /// Whether each integer below the length is a member.
    pub fn flags(&self) -> impl Iterator<Item = bool> + use<> {
        let set = self.clone();
        (0_usize..).map_while(move |index| {
            set.0.borrow().get(index / 64).map(|word| word >> (index % 64) & 1 == 1)
        })
    }

    /// Adds a member, and returns the set.
    #[doc(alias = "Set")]
    pub fn include(&self, index: i64) -> Result<Set> {
        self.change(index, true)
    }

    /// Removes a member, and returns the set.
    #[doc(alias = "UnSet")]
    pub fn exclude(&self, index: i64) -> Result<Set> {
        self.change(index, false)
    }

    /// Adds or removes a member, and says whether it was one.
    #[doc(alias = "Toggle")]
    pub fn toggle(&self, index: i64) -> Result<bool> {
        let was_member = self.get(index).unwrap_or(false);
        self.change(index, !was_member).map(|_| was_member)
    }

    /// Adds the members of another set.
    #[doc(alias = "AssignAdd")]
    pub fn include_all(&self, other: &Set) {
        let least_length = self.0.borrow().len();
        let mut words = self.union(other).0.take();
        let used = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        words.truncate(used.max(least_length));
        self.0.replace(words);
    }

    /// The members of both sets.
    #[doc(alias = "BitAnd")]
    pub fn intersection(&self, other: &Set) -> Set {
        self.combined(other, |left, right| left & right)
    }

    /// The members of either set.
    #[doc(alias = "BitOr")]
    pub fn union(&self, other: &Set) -> Set {
        self.combined(other, |left, right| left | right)
    }

    /// The integers below the length that are not members.
    #[doc(alias = "BitNot")]
    pub fn complement(&self) -> Set {
        Self::of(self.0.borrow().iter().map(|word| !word).collect())
    }

    fn of(words: Vec<u64>) -> Self {
        Self(Rc::new(RefCell::new(words)))
    }

    fn change(&self, index: i64, flag: bool) -> Result<Self> {
        self.set(index, flag).map(|()| self.clone()).map_err(|_| Fault::IndexParameter.error())
    }

    fn combined(&self, other: &Self, combine: fn(u64, u64) -> u64) -> Self {
        let (left, right) = (self.0.borrow(), other.0.borrow());
        let word = |words: &[u64], index: usize| words.get(index).copied().unwrap_or(0);
        let indices = 0..left.len().max(right.len());
        Self::of(indices.map(|index| combine(word(&left, index), word(&right, index))).collect())
    }
}

impl Default for Set {
    fn default() -> Self {
        Self::new()
    }
}

impl PartialEq for Set {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Printable for Set {
    fn print_to(&self, output: &mut Vec<u8>) {
        self.to_text().print_to(output);
    }
}

impl Item for Set {
    fn initial() -> Self {
        Self::new()
    }

    fn copied(&self) -> Self {
        Self::of(self.0.borrow().clone())
    }

    fn pack(&self) -> Parcel<Self> {
        let words = self.0.borrow().clone();
        Parcel::new(move || Self::of(words.clone()))
    }
}

impl Reference for Set {
    fn overwrite(&self, source: &Self) {
        self.0.swap(&source.copied().0);
    }
}
