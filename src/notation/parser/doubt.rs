//! The kinds of notation that ordinary authors mean in two ways.

#[derive(Debug, Clone, Copy)]
pub enum Doubt {
    /// Whether the 2 of `\sin x/2` is in the argument.
    SlashInArgument,
    /// Whether the `y` of `\sin(x)y`, or the bracket of `\sin a(x + y)`, is in the argument.
    WiderArgument,
    /// Whether the `y` of `\sin x y` is in the argument.
    NarrowerArgument,
    /// Whether the `c` of `a/bc` divides.
    Divisor,
    /// `2\frac12`
    MixedNumber,
    /// Whether `\sin(x)^2` squares the sine or the angle.
    PowerOfCall,
    /// Whether `a(x + y)` is a product or a function's value.
    LetterCall,
    /// `x^10`
    LongExponent,
    /// Whether `1,000` is a thousand.
    Thousands,
    /// Whether `e` is Euler's number.
    LetterE,
    /// Whether `i` is the imaginary unit.
    LetterI,
    /// Whether `j` is the imaginary unit.
    LetterJ,
    /// Whether `\log` has the base 10.
    CommonLogarithm,
    /// Whether `asin(x)` is `a` times the sine.
    FactorA,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Doubts(u16);

impl Doubts {
    pub const NONE: Self = Self(0);

    pub fn insert(&mut self, doubt: Doubt) {
        self.0 |= 1 << doubt as u16;
    }

    pub fn contains(self, doubt: Doubt) -> bool {
        self.0 & (1 << doubt as u16) != 0
    }

    /// Each of these alone, and then each pair: nobody is unusual in three ways at once.
    pub fn combinations(self) -> impl Iterator<Item = Self> {
        let singles =
            move || (0..u16::BITS).map(|bit| 1 << bit).filter(move |bit| self.0 & bit != 0);
        let pairs = singles().flat_map(move |high| {
            singles().take_while(move |&low| low < high).map(move |low| high | low)
        });
        singles().chain(pairs.take(6)).map(Self)
    }
}
