//! The natural logarithm, in lanes.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2};

use fearless_simd::i32x8;
use fearless_simd::prelude::*;

use super::{Lanes, splat, staged};

const FRACTION_BITS: u32 = 23;

/// `x − ln(1 + x)`, for `x > −1`. It keeps its relative precision as `x` goes to zero.
#[inline(always)]
pub fn excess_over_log<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    staged!(x.simd => {
        // `1 + x = 2ᵖ (1 + y)` with `1 + y` within a factor of √2 of one, and `ln(1 + y) = 2 atanh z`.
        let bits: i32x8<S> = (x + 1.0).bitcast();
        let power = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> FRACTION_BITS;
        let reduced: Lanes<S> = (bits - (power << FRACTION_BITS)).bitcast();
        let power: Lanes<S> = power.to_float();
        let y = power.simd_eq(0.0).select(x, reduced - 1.0);
        let z = y / (y + 2.0);
        let square = z * z;
        let series = square.mul_add(2.0 / 9.0, splat(x.simd, 2.0 / 7.0)).mul_add(square, 0.4).mul_add(square, 2.0 / 3.0);
        (y - series * square).mul_add(z, x - y - power * LN_2)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{on_every_instruction_set, vectorize};

    #[test]
    fn matches_the_standard_library_from_tiny_to_large() {
        on_every_instruction_set(|| {
            for x in [-0.9, -0.5, -0.3, -0.29, -1e-3, 1e-7, 0.01, 0.41, 0.42, 1.0, 7.0, 1e4_f32] {
                let found = vectorize!(simd => excess_over_log(splat(simd, x)).to_array()[0]);
                let expected = f64::from(x) - f64::from(x).ln_1p();
                assert!((f64::from(found) / expected - 1.0).abs() < 3e-6, "{x} gave {found}");
            }
        });
    }
}
