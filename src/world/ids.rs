//! Generational ids, and the tables that they index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use slotmap::{DefaultKey, DenseSlotMap, Key, KeyData};

use crate::error::{Error, ErrorKind, Result};
use crate::heap::Heap;

pub(super) trait Id: Copy {
    const NOUN: &str;
    fn new(bits: u64) -> Self;
    fn bits(self) -> u64;
}

macro_rules! id {
    ($name:ident, $noun:literal) => {
        #[doc = concat!("Names one ", $noun, " of a world. Once that is removed, using the id is an error.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u64);

        impl $name {
            pub(crate) fn from_bits(bits: u64) -> Self {
                Self(bits)
            }

            /// Never zero for an id that a world gave out.
            pub(crate) fn to_bits(self) -> u64 {
                self.0
            }
        }

        impl Id for $name {
            const NOUN: &str = $noun;

            fn new(bits: u64) -> Self {
                Self::from_bits(bits)
            }

            fn bits(self) -> u64 {
                self.to_bits()
            }
        }
    };
}

id!(AttachmentId, "attachment");
id!(BodyId, "body");
id!(ColliderId, "collider");
id!(GrabId, "grab");
id!(JointId, "joint");
id!(RagdollId, "ragdoll");
id!(RigidId, "rigid body");

pub(super) struct Registry<I, T> {
    items: DenseSlotMap<DefaultKey, T>,
    id: PhantomData<I>,
}

impl<I, T> Default for Registry<I, T> {
    fn default() -> Self {
        Self { items: DenseSlotMap::new(), id: PhantomData }
    }
}

impl<I, T: Heap> Heap for Registry<I, T> {
    fn heap_bytes(&self) -> usize {
        // Beside each item are its key and a slot of the same size.
        let room = self.items.capacity() * (size_of::<T>() + 2 * size_of::<DefaultKey>());
        room + self.items.values().map(T::heap_bytes).sum::<usize>()
    }
}

impl<I: Id, T> Registry<I, T> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn insert(&mut self, item: T) -> I {
        I::new(self.items.insert(item).data().as_ffi())
    }

    pub fn get(&self, id: I) -> Result<&T> {
        Ok(&self.items[self.key(id)?])
    }

    pub fn get_mut(&mut self, id: I) -> Result<&mut T> {
        let key = self.key(id)?;
        Ok(&mut self.items[key])
    }

    pub fn remove(&mut self, id: I) -> Result<T> {
        self.items.remove(self.key(id)?).ok_or_else(|| Self::stale(id))
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        self.items.retain(|_, item| keep(item));
    }

    /// The ids are in an order that changes only when an item comes or goes.
    pub fn id_at(&self, index: usize) -> I {
        I::new(self.items.keys_as_slice()[index].data().as_ffi())
    }

    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        self.items.iter().map(|(key, item)| (I::new(key.data().as_ffi()), item))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (I, &mut T)> {
        self.items.iter_mut().map(|(key, item)| (I::new(key.data().as_ffi()), item))
    }

    pub fn values_mut(&mut self) -> impl ExactSizeIterator<Item = &mut T> + Send
    where
        T: Send,
    {
        self.items.values_mut()
    }

    fn key(&self, id: I) -> Result<DefaultKey> {
        // Decoding rounds an even generation up, which would let an id that was never given out find an item.
        let key = DefaultKey::from(KeyData::from_ffi(id.bits()));
        if key.data().as_ffi() == id.bits() && self.items.contains_key(key) {
            Ok(key)
        } else {
            Err(Self::stale(id))
        }
    }

    fn stale(id: I) -> Error {
        let problem = if id.bits() == 0 { "id is null" } else { "id is stale: what it named was removed" };
        Error::about(ErrorKind::StaleId, I::NOUN, problem)
    }
}

/// For an id that the world itself holds, and so knows to be good.
impl<I: Id, T> Index<I> for Registry<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.items[KeyData::from_ffi(id.bits()).into()]
    }
}

impl<I: Id, T> IndexMut<I> for Registry<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[KeyData::from_ffi(id.bits()).into()]
    }
}
