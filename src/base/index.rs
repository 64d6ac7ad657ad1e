//! Positions in lists, with a type for each kind of list, so that the compiler tells a student from a place.

pub use typed_index_collections::{TiSlice as IndexSlice, TiVec as IndexVec};

/// A position in one kind of list, from 0. The limits on the input keep every position within 32 bits.
pub trait TypedIndex: Copy + Default + Eq {
    fn new(position: usize) -> Self;
    fn get(self) -> usize;

    /// Every position in a list of this length, in order.
    fn range(length: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..length).map(Self::new)
    }
}

impl TypedIndex for u32 {
    #[inline]
    fn new(position: usize) -> Self {
        position as u32
    }

    #[inline]
    fn get(self) -> usize {
        self as usize
    }
}

/// Defines an index type, which can index an `IndexVec` or `Lists`.
macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $crate::base::index::TypedIndex for $name {
            #[inline]
            fn new(position: usize) -> Self {
                Self(position as u32)
            }

            #[inline]
            fn get(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            #[inline]
            fn from(position: usize) -> Self {
                Self(position as u32)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(index: $name) -> Self {
                index.0 as usize
            }
        }
    };
}
pub(crate) use index_type;

index_type!(
    /// A student, by their position in the input.
    pub StudentIndex
);
index_type!(
    /// A place, by its position in the input.
    pub PlaceIndex
);
