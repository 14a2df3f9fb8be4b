//! The table of rules. It names each step, and its formulas make docs/rules.md and a test.

/// What is known of a rule besides its names.
pub struct Entry {
    pub rule: Rule,
    #[cfg(test)]
    pub topic: &'static str,
    #[cfg(test)]
    pub id: &'static str,
    /// Its number in Fu, Zhong and Zeng, if it has one.
    #[cfg(test)]
    pub paper: &'static str,
    /// Each formula, with its condition after `if`.
    pub formulas: &'static [&'static str],
}

macro_rules! table {
    ($($topic:literal { $(
        $rule:ident $id:literal $name:literal $(/ $backward:literal)? $(, $paper:literal)?
        [$($formula:literal),* $(,)?]
    )* })*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Rule {
            $($($rule,)*)*
        }

        impl Rule {
            /// A name that a student knows.
            pub fn name(self) -> &'static str {
                match self {
                    $($(Self::$rule => $name,)*)*
                }
            }

            /// The name of the same step read from right to left.
            pub fn backward_name(self) -> &'static str {
                match self {
                    $($(Self::$rule => [$($backward,)? $name][0],)*)*
                }
            }
        }

        pub const TABLE: &[Entry] = &[$($(Entry {
            rule: Rule::$rule,
            #[cfg(test)]
            topic: $topic,
            #[cfg(test)]
            id: $id,
            #[cfg(test)]
            paper: concat!($($paper)?),
            formulas: &[$($formula),*],
        },)*)*];
    };
}

impl Rule {
    /// The order of dependence: a rule's formulas are derived only from rules of a lower rank.
    /// Those of rank 0 are algebra, definitions, or proved by geometry.
    pub fn rank(self) -> u8 {
        match self {
            Self::Reduction | Self::QuarterTurn | Self::Cofunction | Self::OfInverse => 1,
            Self::InverseOfNegative => 1,
            Self::Complement => 2,
            Self::TangentSum | Self::CotangentSum | Self::PhaseShift | Self::ProductToSum => 2,
            Self::DoubleAngle
            | Self::SumToProduct
            | Self::SumOfTangents
            | Self::SumOfCotangents
            | Self::TangentProduct => 3,
            Self::TripleAngle => 4,
            Self::HalfAngle
            | Self::PowerReduction
            | Self::PerfectSquare
            | Self::DoubleCotangent => 5,
            Self::HalfTangent | Self::DoubleInTangents | Self::SumTimesDifference => 6,
            Self::MultipleAngle | Self::HighPower | Self::RepeatedProducts => 6,
            Self::Morrie | Self::TripleProduct => 6,
            Self::KnownValue => 7,
            _ => 0,
        }
    }
}

table! {
    "Algebra" {
        Arithmetic "arithmetic" "arithmetic", "TR0" [r"\frac{1}{2} + \frac{1}{3} = \frac{5}{6}"]
        LikeTerms "like-terms" "collect like terms" / "split into like terms", "TR0"
            ["2a + b + 3a = 5a + b"]
        Cancel "cancel" "cancel common factors" / "multiply above and below", "TR0"
            [r"\frac{ab}{ac} = \frac{b}{c}"]
        CollectAndCancel "collect-and-cancel" "collect like terms and cancel"
            / "multiply above and below, and split into like terms", "TR0"
            [r"\frac{a + b + a - b}{ac} = \frac{2}{c}"]
        Widen "widen" "multiply above and below" / "cancel common factors", "TR0"
            [r"\frac{b}{c} = \frac{ab}{ac}"]
        Regroup "regroup" "regroup the factors", "TR0" [r"\frac{\sin a}{\cos^2 a} = \frac{1}{\cos a}\cdot\frac{\sin a}{\cos a}"]
        Expand "expand" "multiply out" / "write as a product", "TR0" ["(a + b)(c + d) = ac + ad + bc + bd"]
        Distribute "distribute" "multiply out the bracket" / "take out a common factor", "TR0" ["a(b + c) = ab + ac"]
        CommonFactor "common-factor" "take out a common factor" / "multiply out the bracket", "TR0"
            ["ab + ac = a(b + c)"]
        Factor "factor" "factor" / "multiply out", "TR0" ["2a^2 - a - 1 = (a - 1)(2a + 1)"]
        Squares "squares" "difference of squares", "TR0" ["(a + b)(a - b) = a^2 - b^2"]
        Cubes "cubes" "sum or difference of cubes" / "multiply out", "TR0"
            ["a^3 + b^3 = (a + b)(a^2 - ab + b^2)", "a^3 - b^3 = (a - b)(a^2 + ab + b^2)"]
        CompleteSquare "complete-square" "complete the square" / "multiply out"
            [r"\sin^4 a + \cos^4 a = (\sin^2 a + \cos^2 a)^2 - 2\sin^2 a\cos^2 a"]
        CompleteCube "complete-cube" "complete the cube" / "multiply out"
            [r"\sin^6 a + \cos^6 a = (\sin^2 a + \cos^2 a)^3 - 3\sin^2 a\cos^2 a\cdot(\sin^2 a + \cos^2 a)"]
        Signs "signs" "change the signs", "TR0" [r"-\frac{c}{a - b} = \frac{c}{b - a}"]
        Together "together" "common denominator" / "split the fraction", "TR0"
            [r"\frac{a}{b} + \frac{c}{d} = \frac{ad + bc}{bd}"]
        Split "split" "split the fraction" / "common denominator", "TR0"
            [r"\frac{a + b}{c} = \frac{a}{c} + \frac{b}{c}"]
        ClearFractions "clear-fractions" "clear the inner fractions" / "divide above and below", "TR0"
            [r"\frac{1 + \frac{a}{b}}{1 - \frac{a}{b}} = \frac{b + a}{b - a}"]
        Invert "invert" "multiply by the reciprocal" / "write as a compound fraction", "TR0"
            [r"\frac{c}{\frac{a}{b}} = \frac{cb}{a}"]
        PartialFractions "partial-fractions" "partial fractions" / "common denominator", "TR0"
            [r"\frac{1}{x(x + 1)} = \frac{1}{x} - \frac{1}{x + 1}"]
        Conjugate "conjugate" "multiply above and below by the conjugate" / "factor and cancel"
            [r"\frac{1}{\sqrt{2} - 1} = \sqrt{2} + 1"]
        Divide "divide" "divide above and below" / "clear the inner fractions"
            [r"\frac{a\sin x + \cos x}{\sin x - \cos x} = \frac{a\tan x + 1}{\tan x - 1}"]
        Given "given" "use the assumption" [r"\sin C = \sin(\pi - A - B) if A + B + C = \pi"]
        Elimination "elimination" "follows from the assumptions by elimination"
            [r"\sin^3 a + \cos^3 a = \frac{11}{16} if \sin a + \cos a = \frac{1}{2}"]
    }
    "Ratios" {
        Reciprocal "reciprocal" "reciprocal identity", "TR1"
            [r"\sec a = \frac{1}{\cos a}", r"\csc a = \frac{1}{\sin a}", r"\cot a = \frac{1}{\tan a}",
                r"\operatorname{sech} a = \frac{1}{\cosh a}", r"\operatorname{csch} a = \frac{1}{\sinh a}"]
        Quotient "quotient" "quotient identity", "TR2"
            [r"\tan a = \frac{\sin a}{\cos a}", r"\cot a = \frac{\cos a}{\sin a}",
                r"\tanh a = \frac{\sinh a}{\cosh a}", r"\coth a = \frac{\cosh a}{\sinh a}"]
        SinesAndCosines "sines-and-cosines" "write in sines and cosines"
            / "quotient and reciprocal identities", "TR1, TR2"
            [r"\tan a + \sec a = \frac{\sin a}{\cos a} + \frac{1}{\cos a}"]
        ToRatios "to-ratios" "quotient and reciprocal identities" / "write in sines and cosines", "TR1, TR2"
            [r"\frac{\sin a}{\cos a} + \frac{1}{\cos a} = \tan a + \sec a"]
        MixedRatios "mixed-ratios" "quotient and reciprocal identities", "TR1, TR2"
            [r"\frac{\csc a}{\cot a} + \tan b = \sec a + \tan b"]
        Pythagoras "pythagoras" "Pythagorean identity", "TR5, TR6" [
            r"\sin^2 a + \cos^2 a = 1", r"1 + \tan^2 a = \sec^2 a", r"1 + \cot^2 a = \csc^2 a",
            r"\cosh^2 a - \sinh^2 a = 1", r"1 - \tanh^2 a = \operatorname{sech}^2 a",
            r"\coth^2 a - 1 = \operatorname{csch}^2 a",
        ]
    }
    "Related and special angles" {
        Parity "parity" "even and odd functions", "TR3"
            [r"\sin(-a) = -\sin a", r"\cos(-a) = \cos a", r"\tan(-a) = -\tan a"]
        Period "period" "periodicity", "TR3"
            [r"\sin(a + 2k\pi) = \sin a if k \in \mathbb{Z}", r"\tan(a + \pi) = \tan a"]
        Reduction "reduction" "reduction formula", "TR3" [
            r"\sin(\pi - a) = \sin a", r"\cos(\pi - a) = -\cos a", r"\sin(\pi + a) = -\sin a",
            r"\cos(\pi + a) = -\cos a", r"\sin(a + \frac{\pi}{2}) = \cos a",
            r"\cos(a + \frac{\pi}{2}) = -\sin a",
            r"\cos(a + k\pi) = (-1)^k \cos a if k \in \mathbb{Z}",
        ]
        QuarterTurn "quarter-turn" "reduction formula", "TR3"
            [r"\cos(a + \frac{2\pi}{3}) = -\sin(a + \frac{\pi}{6})"]
        Cofunction "cofunction" "cofunction identity", "TR3"
            [r"\sin(\frac{\pi}{2} - a) = \cos a", r"\cos(\frac{\pi}{2} - a) = \sin a",
                r"\tan(\frac{\pi}{2} - a) = \cot a"]
        SpecialValue "special-value" "special values" / "write as special values", "TR4" [
            r"\sin\frac{\pi}{6} = \frac{1}{2}", r"\cos\frac{\pi}{4} = \frac{\sqrt{2}}{2}",
            r"\tan\frac{\pi}{3} = \sqrt{3}", r"\arctan 1 = \frac{\pi}{4}",
        ]
        AsSpecialValue "as-special-value" "write as special values" / "special values", "TR4"
            [r"\frac{1 + \tan a}{1 - \tan a} = \tan(\frac{\pi}{4} + a)"]
        KnownValue "known-value" "known exact values" [
            r"\cos\frac{\pi}{5} = \frac{\sqrt{5} + 1}{4}", r"\tan\frac{\pi}{8} = \sqrt{2} - 1",
            r"\tan\frac{\pi}{12} = 2 - \sqrt{3}", r"\sin\frac{\pi}{12} = \frac{\sqrt{6} - \sqrt{2}}{4}",
        ]
        Polygon "polygon" "cosines of equally spaced angles add up to 0" [
            r"\cos\frac{2\pi}{7} + \cos\frac{4\pi}{7} + \cos\frac{6\pi}{7} = -\frac{1}{2}",
            r"\cos a + \cos(a + \frac{2\pi}{3}) + \cos(a + \frac{4\pi}{3}) = 0",
        ]
        Gauss "gauss" "quadratic Gauss sum"
            [r"\sqrt{7} = 2\sin\frac{2\pi}{7} + 2\sin\frac{3\pi}{7} - 2\sin\frac{\pi}{7}"]
    }
    "Sums and multiples of angles" {
        AngleAsSum "angle-as-sum" "write the angle as a sum or difference" / "add the angles"
            [r"\sin\frac{5\pi}{12} = \sin\frac{\pi}{4}\cos\frac{\pi}{6} + \cos\frac{\pi}{4}\sin\frac{\pi}{6}"]
        AngleSum "angle-sum" "angle sum and difference", "TR10" [
            r"\sin(a + b) = \sin a\cos b + \cos a\sin b", r"\sin(a - b) = \sin a\cos b - \cos a\sin b",
            r"\cos(a + b) = \cos a\cos b - \sin a\sin b", r"\cos(a - b) = \cos a\cos b + \sin a\sin b",
            r"\sinh(a + b) = \sinh a\cosh b + \cosh a\sinh b",
            r"\cosh(a + b) = \cosh a\cosh b + \sinh a\sinh b",
        ]
        TangentSum "tangent-sum" "tangent of a sum or difference", "TR12" [
            r"\tan(a + b) = \frac{\tan a + \tan b}{1 - \tan a\tan b}",
            r"\tan(a - b) = \frac{\tan a - \tan b}{1 + \tan a\tan b}",
            r"\tanh(a + b) = \frac{\tanh a + \tanh b}{1 + \tanh a\tanh b}",
        ]
        SumOfTangents "sum-of-tangents" "tangent of a sum or difference, rearranged", "TR12"
            [r"\tan a + \tan b = \tan(a + b)(1 - \tan a\tan b)", r"\tan a - \tan b = \tan(a - b)(1 + \tan a\tan b)"]
        CotangentSum "cotangent-sum" "cotangent of a sum or difference" [
            r"\cot(a + b) = \frac{\cot a\cot b - 1}{\cot a + \cot b}",
            r"\cot(a - b) = \frac{\cot a\cot b + 1}{\cot b - \cot a}",
        ]
        SumOfCotangents "sum-of-cotangents" "cotangent of a sum or difference, rearranged"
            [r"\cot a + \cot b = \tan(a + b)(\cot a\cot b - 1)"]
        TangentProduct "tangent-product" "product of tangents or cotangents", "TR13" [
            r"\tan a\tan b = 1 - (\tan a + \tan b)\cot(a + b)",
            r"\cot a\cot b = 1 + (\cot a + \cot b)\cot(a + b)",
        ]
        PhaseShift "phase-shift" "auxiliary angle", "TR10⁻¹" [
            r"\sin a + \cos a = \sqrt{2}\sin(a + \frac{\pi}{4})",
            r"\sqrt{3}\cos a + \sin a = 2\cos(a - \frac{\pi}{6})",
        ]
        DoubleAngle "double-angle" "double angle", "TR11" [
            r"\sin 2a = 2\sin a\cos a", r"\cos 2a = \cos^2 a - \sin^2 a", r"\cos 2a = 2\cos^2 a - 1",
            r"\cos 2a = 1 - 2\sin^2 a", r"\tan 2a = \frac{2\tan a}{1 - \tan^2 a}",
            r"\cot 2a = \frac{\cot^2 a - 1}{2\cot a}", r"\sinh 2a = 2\sinh a\cosh a",
            r"\cosh 2a = \cosh^2 a + \sinh^2 a", r"\cosh 2a = 2\cosh^2 a - 1", r"\cosh 2a = 1 + 2\sinh^2 a",
            r"\tanh 2a = \frac{2\tanh a}{1 + \tanh^2 a}",
        ]
        DoubleCotangent "double-cotangent" "cotangent of a double angle"
            [r"2\cot 2a = \cot a - \tan a", r"\tan a + 2\cot 2a = \cot a"]
        TripleAngle "triple-angle" "triple angle" [
            r"\sin 3a = 3\sin a - 4\sin^3 a", r"\cos 3a = 4\cos^3 a - 3\cos a",
            r"\tan 3a = \frac{3\tan a - \tan^3 a}{1 - 3\tan^2 a}",
            r"\cot 3a = \frac{\cot^3 a - 3\cot a}{3\cot^2 a - 1}",
        ]
        MultipleAngle "multiple-angle" "multiple angle (de Moivre)" [
            r"\sin 4a = 4\sin a\cos^3 a - 4\sin^3 a\cos a", r"\cos 4a = 8\cos^4 a - 8\cos^2 a + 1",
        ]
        DoubleInTangents "double-in-tangents" "double angle in terms of the tangent" [
            r"\sin 2a = \frac{2\tan a}{1 + \tan^2 a}", r"\cos 2a = \frac{1 - \tan^2 a}{1 + \tan^2 a}",
        ]
        HalfAngle "half-angle" "half angle"
            [r"1 + \cos a = 2\cos^2\frac{a}{2}", r"1 - \cos a = 2\sin^2\frac{a}{2}"]
        HalfTangent "half-tangent" "half angle" [
            r"\frac{\sin a}{1 + \cos a} = \tan\frac{a}{2}", r"\frac{1 - \cos a}{\sin a} = \tan\frac{a}{2}",
            r"\frac{\sin a}{1 - \cos a} = \cot\frac{a}{2}", r"\frac{1 + \cos a}{\sin a} = \cot\frac{a}{2}",
        ]
        PerfectSquare "perfect-square" "square of sine plus or minus cosine"
            [r"1 + 2\sin a\cos a = (\sin a + \cos a)^2", r"1 - 2\sin a\cos a = (\sin a - \cos a)^2",
                r"1 + \sin 2a = (\sin a + \cos a)^2", r"1 - \sin 2a = (\sin a - \cos a)^2"]
    }
    "Products and powers" {
        PowerReduction "power-reduction" "power reduction" / "power reduction, in reverse", "TR7" [
            r"\cos^2 a = \frac{1 + \cos 2a}{2}", r"\sin^2 a = \frac{1 - \cos 2a}{2}",
            r"\sin^3 a = \frac{3\sin a - \sin 3a}{4}", r"\cos^3 a = \frac{3\cos a + \cos 3a}{4}",
        ]
        HighPower "high-power" "power reduction, repeatedly" / "power reduction, repeatedly and in reverse", "TR7"
            [r"\sin^5 a = \frac{10\sin a - 5\sin 3a + \sin 5a}{16}"]
        ProductToSum "product-to-sum" "product to sum" / "sum to product", "TR8" [
            r"\sin a\cos b = \frac{\sin(a + b) + \sin(a - b)}{2}",
            r"\cos a\sin b = \frac{\sin(a + b) - \sin(a - b)}{2}",
            r"\cos a\cos b = \frac{\cos(a + b) + \cos(a - b)}{2}",
            r"\sin a\sin b = \frac{\cos(a - b) - \cos(a + b)}{2}",
        ]
        SumTimesDifference "sum-times-difference" "product at a sum and a difference" [
            r"\sin(a + b)\sin(a - b) = \sin^2 a - \sin^2 b", r"\cos(a + b)\cos(a - b) = \cos^2 a - \sin^2 b",
            r"\sin(a + b)\sin(a - b) = \cos^2 b - \cos^2 a",
        ]
        RepeatedProducts "repeated-products" "product to sum, repeatedly" / "sum to product, repeatedly", "TR7, TR8"
            [r"16\sin^3 a\cos^2 a = 2\sin a + \sin 3a - \sin 5a"]
        SumToProduct "sum-to-product" "sum to product" / "product to sum", "TR9" [
            r"\sin a + \sin b = 2\sin\frac{a + b}{2}\cos\frac{a - b}{2}",
            r"\sin a - \sin b = 2\cos\frac{a + b}{2}\sin\frac{a - b}{2}",
            r"\cos a + \cos b = 2\cos\frac{a + b}{2}\cos\frac{a - b}{2}",
            r"\cos a - \cos b = -2\sin\frac{a + b}{2}\sin\frac{a - b}{2}",
        ]
        Morrie "morrie" "repeated double angle (Morrie's law)"
            [r"\cos a\cos 2a\cos 4a = \frac{\sin 8a}{8\sin a}"]
        TripleProduct "triple-product" "triple angle as a product" [
            r"\sin a\sin(\frac{\pi}{3} - a)\sin(\frac{\pi}{3} + a) = \frac{\sin 3a}{4}",
            r"\cos a\cos(\frac{\pi}{3} - a)\cos(\frac{\pi}{3} + a) = \frac{\cos 3a}{4}",
            r"\tan a\tan(\frac{\pi}{3} - a)\tan(\frac{\pi}{3} + a) = \tan 3a",
        ]
    }
    "Exponentials and logarithms" {
        Exponents "exponents" "laws of exponents" ["e^a e^b = e^{a + b}", "a^x b^x = (ab)^x if a > 0, b > 0"]
        Hyperbolic "hyperbolic" "exponential form of hyperbolic functions" [
            r"\sinh a = \frac{e^a - e^{-a}}{2}", r"\cosh a = \frac{e^a + e^{-a}}{2}",
            r"\cosh a + \sinh a = e^a",
        ]
        Euler "euler" "Euler's formula" [r"e^{ia} = \cos a + i\sin a"]
        ImaginaryAngle "imaginary-angle" "function of an imaginary angle"
            [r"\sin(ia) = i\sinh a", r"\cos(ia) = \cosh a"]
        ExpAndLog "exp-and-log" "exp and log undo each other"
            [r"e^{\ln x} = x", r"\ln(e^x) = x", r"\ln 1 = 0"]
        Logarithms "logarithms" "laws of logarithms"
            [r"\ln a + \ln b = \ln(ab)", r"\ln(a^p) = p\ln a if a > 0"]
        ChangeOfBase "change-of-base" "change of base" [r"\log_b a = \frac{\ln a}{\ln b}"]
    }
    "Roots and absolute values" {
        Roots "roots" "laws of roots" [
            r"\sqrt{a}\sqrt{b} = \sqrt{ab}", r"(\sqrt{a})^2 = a", r"\sqrt{8} = 2\sqrt{2}",
            r"\frac{1}{\sqrt{2}} = \frac{\sqrt{2}}{2}",
        ]
        RootOfPower "root-of-power" "root of a power" [r"\sqrt{a^2} = \lvert a\rvert", r"\sqrt[3]{a^3} = a"]
        Denest "denest" "complete the square under the root" / "square and take the root"
            [r"\sqrt{3 + 2\sqrt{2}} = \sqrt{(\sqrt{2} + 1)^2}"]
        AbsoluteValue "absolute-value" "absolute value"
            [r"\lvert a\rvert = -a if a < 0", r"\lvert a\rvert^2 = a^2", r"\lvert a\rvert\lvert b\rvert = \lvert ab\rvert"]
    }
    "Inverse functions" {
        Undo "undo" "a function undoes its inverse" [r"\sin(\arcsin x) = x", r"\tan(\arctan x) = x"]
        InverseOfNegative "inverse-of-negative" "inverse function of a negative"
            [r"\arcsin(-x) = -\arcsin x", r"\arctan(-x) = -\arctan x", r"\arccos(-x) = \pi - \arccos x"]
        OfInverse "of-inverse" "function of an inverse function" [
            r"\cos(\arcsin x) = \sqrt{1 - x^2}", r"\sin(\arctan x) = \frac{x}{\sqrt{1 + x^2}}",
            r"\cosh(\operatorname{arsinh} x) = \sqrt{1 + x^2}",
        ]
        PrincipalValue "principal-value" "principal value" [
            r"\arcsin(\sin a) = a if -\frac{\pi}{2} \le a \le \frac{\pi}{2}",
            r"\arctan(\tan 2) = 2 - \pi",
        ]
        Complement "complement" "complementary inverse functions"
            [r"\arccos x = \frac{\pi}{2} - \arcsin x", r"\operatorname{arccot} x = \frac{\pi}{2} - \arctan x"]
        InverseOfReciprocal "inverse-of-reciprocal" "inverse of a reciprocal function" [
            r"\operatorname{arcsec} x = \arccos\frac{1}{x}",
            r"\operatorname{arccot} x = \arctan\frac{1}{x} if x > 0",
        ]
        ToArctangent "to-arctangent" "arcsine as an arctangent"
            [r"\arcsin x = \arctan\frac{x}{\sqrt{1 - x^2}}"]
        ArctangentSum "arctangent-sum" "sum of arctangents" [
            r"\arctan x + \arctan y = \arctan\frac{x + y}{1 - xy} if xy < 1",
            r"\arctan x + \arctan\frac{1}{x} = \frac{\pi}{2} if x > 0",
            r"4\arctan\frac{1}{5} = \arctan\frac{120}{119}",
        ]
        LogarithmicForm "logarithmic-form" "logarithmic form of inverse hyperbolic functions" [
            r"\operatorname{arsinh} x = \ln(x + \sqrt{x^2 + 1})",
            r"\operatorname{arcosh} x = \ln(x + \sqrt{x^2 - 1})",
            r"\operatorname{artanh} x = \frac{1}{2}\ln\frac{1 + x}{1 - x}",
        ]
    }
    "Past the work limit" {
        Canonical "canonical" "by canonical form (no derivation was found)" []
    }
}
