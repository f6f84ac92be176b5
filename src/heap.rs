//! Counting the memory that a value holds beyond its own size.

use std::collections::VecDeque;
use std::sync::{Mutex, OnceLock, PoisonError};

pub trait Heap {
    fn heap_bytes(&self) -> usize;
}

/// Its room, without what its items hold.
impl<T> Heap for Vec<T> {
    fn heap_bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

impl<T> Heap for VecDeque<T> {
    fn heap_bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

impl<T: Heap> Heap for Option<T> {
    fn heap_bytes(&self) -> usize {
        self.as_ref().map_or(0, T::heap_bytes)
    }
}

impl<T: Heap> Heap for Box<T> {
    fn heap_bytes(&self) -> usize {
        size_of::<T>() + T::heap_bytes(self)
    }
}

impl<T: Heap> Heap for OnceLock<T> {
    fn heap_bytes(&self) -> usize {
        self.get().map_or(0, T::heap_bytes)
    }
}

impl<T: Heap, const N: usize> Heap for [T; N] {
    fn heap_bytes(&self) -> usize {
        self.iter().map(T::heap_bytes).sum()
    }
}

impl<T: Heap> Heap for Mutex<T> {
    fn heap_bytes(&self) -> usize {
        self.lock().unwrap_or_else(PoisonError::into_inner).heap_bytes()
    }
}

/// The room of a list, and what its items hold.
pub fn with_items<T: Heap>(list: &Vec<T>) -> usize {
    list.heap_bytes() + list.iter().map(T::heap_bytes).sum::<usize>()
}

/// Implements [`Heap`] as the sum over some fields. Those after `each` are lists whose items hold memory too.
macro_rules! heap {
    ($type:ident: each $list:tt) => {
        impl $crate::heap::Heap for $type {
            fn heap_bytes(&self) -> usize {
                $crate::heap::with_items(&self.$list)
            }
        }
    };
    ($([$($generics:tt)*])? $type:ident $(<$argument:tt>)?: $($field:tt),* $(; each $($list:tt),*)?) => {
        impl $(<$($generics)*>)? $crate::heap::Heap for $type $(<$argument>)? {
            fn heap_bytes(&self) -> usize {
                0 $(+ $crate::heap::Heap::heap_bytes(&self.$field))* $($(+ $crate::heap::with_items(&self.$list))*)?
            }
        }
    };
}
pub(crate) use heap;
