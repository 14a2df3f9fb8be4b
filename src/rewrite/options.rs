//! What a user can choose about [`simplify`](super::simplify), by flag or in the settings.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;

/// The method, measure and transforms of [`simplify`](super::simplify).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct SimplifyOptions {
    pub method: Method,
    /// Fu's method has its own measure and rules, and ignores this and `transforms`.
    pub measure: Measure,
    pub transforms: Transforms,
}

/// A name that is none of those allowed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("`{name}` is not one of: {}", allowed.join(", "))]
pub struct UnknownName {
    name: String,
    allowed: &'static [&'static str],
}

macro_rules! choice {
    ($(#[$about:meta])* $choice:ident { $($(#[$note:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$about])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
        #[serde(try_from = "String")]
        pub enum $choice {
            $($(#[$note])* $variant,)*
        }

        impl $choice {
            pub const NAMES: &'static [&'static str] = &[$($name),*];
        }

        impl FromStr for $choice {
            type Err = UnknownName;

            fn from_str(name: &str) -> Result<Self, UnknownName> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(UnknownName { name: name.to_owned(), allowed: Self::NAMES }),
                }
            }
        }

        impl TryFrom<String> for $choice {
            type Error = UnknownName;

            fn try_from(name: String) -> Result<Self, UnknownName> {
                name.parse()
            }
        }

        impl fmt::Display for $choice {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(Self::NAMES[*self as usize])
            }
        }
    };
}

choice! {
    #[derive(Default)]
    Method {
        /// The smallest form that any transform leads to.
        #[default]
        Search = "search",
        /// The rule lists of Fu, Zhong and Zeng alone.
        Fu = "fu",
    }
}

choice! {
    /// What "smaller" means. Ties are broken by size.
    #[derive(Default)]
    Measure {
        /// Symbols and operations.
        #[default]
        Size = "size",
        /// Terms, once products are multiplied out.
        Terms = "terms",
        /// Calls of circular and hyperbolic functions and their inverses.
        Functions = "functions",
    }
}

choice! {
    /// A family of rules that the search may use.
    Transform {
        Together = "together",
        Cancel = "cancel",
        Expand = "expand",
        Factor = "factor",
        SquareFree = "square-free",
        PartialFractions = "partial-fractions",
        Collect = "collect",
        Ratios = "ratios",
        Pythagoras = "pythagoras",
        TrigExpand = "trig-expand",
        TrigFactor = "trig-factor",
        TrigReduce = "trig-reduce",
        Exponentials = "exponentials",
        HalfAngles = "half-angles",
        PhaseShifts = "phase-shifts",
        Fu = "fu",
        Radicals = "radicals",
        Logarithms = "logarithms",
        Inverses = "inverses",
        Canonical = "canonical",
    }
}

/// A set of transforms; by default, all of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(from = "Vec<Transform>")]
pub struct Transforms(u32);

impl Transforms {
    pub fn contains(self, transform: Transform) -> bool {
        self.0 & (1 << transform as u32) != 0
    }

    pub(super) fn without(self, transform: Transform) -> Self {
        Self(self.0 & !(1 << transform as u32))
    }
}

impl Default for Transforms {
    fn default() -> Self {
        Self((1 << Transform::NAMES.len()) - 1)
    }
}

impl FromIterator<Transform> for Transforms {
    fn from_iter<I: IntoIterator<Item = Transform>>(transforms: I) -> Self {
        Self(transforms.into_iter().fold(0, |set, transform| set | 1 << transform as u32))
    }
}

impl From<Vec<Transform>> for Transforms {
    fn from(transforms: Vec<Transform>) -> Self {
        transforms.into_iter().collect()
    }
}
