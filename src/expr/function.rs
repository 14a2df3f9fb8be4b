//! The functions whose meaning is known.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Family {
    Circular,
    Hyperbolic,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ratio {
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Function {
    Trig(Family, Ratio),
    /// The principal value. arccot has the range (0, π); arcsec x is arccos(1/x), and so on.
    Inverse(Family, Ratio),
    Exp,
    Ln,
    /// `\log` with no base, which counts as the natural logarithm.
    Log,
    Abs,
    Sign,
    /// Of a whole number that is not negative.
    Factorial,
}

impl Ratio {
    pub const ALL: [Self; 6] = [Self::Sin, Self::Cos, Self::Tan, Self::Cot, Self::Sec, Self::Csc];

    pub fn reciprocal(self) -> Self {
        match self {
            Self::Sin => Self::Csc,
            Self::Cos => Self::Sec,
            Self::Tan => Self::Cot,
            Self::Cot => Self::Tan,
            Self::Sec => Self::Cos,
            Self::Csc => Self::Sin,
        }
    }

    pub fn cofunction(self) -> Self {
        match self {
            Self::Sin => Self::Cos,
            Self::Cos => Self::Sin,
            Self::Tan => Self::Cot,
            Self::Cot => Self::Tan,
            Self::Sec => Self::Csc,
            Self::Csc => Self::Sec,
        }
    }

    /// Whether f(−x) = f(x); the other ratios are odd.
    pub fn is_even(self) -> bool {
        matches!(self, Self::Cos | Self::Sec)
    }
}

impl Function {
    pub const SIN: Self = Self::Trig(Family::Circular, Ratio::Sin);
    pub const COS: Self = Self::Trig(Family::Circular, Ratio::Cos);
    pub const TAN: Self = Self::Trig(Family::Circular, Ratio::Tan);

    pub fn all() -> impl Iterator<Item = Self> {
        let kinds: [fn(Family, Ratio) -> Self; 2] = [Self::Trig, Self::Inverse];
        let trigonometric = kinds.into_iter().flat_map(|kind| {
            [Family::Circular, Family::Hyperbolic]
                .into_iter()
                .flat_map(move |family| Ratio::ALL.map(|ratio| kind(family, ratio)))
        });
        trigonometric.chain([
            Self::Exp,
            Self::Ln,
            Self::Log,
            Self::Abs,
            Self::Sign,
            Self::Factorial,
        ])
    }

    /// A circular or hyperbolic function, or the inverse of one.
    pub fn is_trigonometric(self) -> bool {
        matches!(self, Self::Trig(..) | Self::Inverse(..))
    }
}
