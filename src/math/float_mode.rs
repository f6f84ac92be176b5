//! The floating-point mode of a step.
//!
//! Motion that dies away ends in subnormal numbers, which are many times slower, so a step flushes them
//! to zero. It also masks the traps and rounds to nearest, whatever the host has chosen.
#![allow(unsafe_code)]

use std::cell::Cell;

thread_local! {
    /// The host's mode, while this thread is in Sinew's.
    static HOST: Cell<Option<register::Word>> = const { Cell::new(None) };
}

/// Holds this thread in a mode, and gives the former mode and flags back when dropped.
pub struct FloatMode {
    former: register::Word,
    former_host: Option<register::Word>,
}

impl FloatMode {
    /// Sinew's mode.
    pub fn enter() -> Self {
        let (former, former_host) = (register::read(), HOST.get());
        HOST.set(former_host.or(Some(former)));
        register::write(register::SINEW);
        Self { former, former_host }
    }

    /// Runs a hook of the host's in the mode that the host called with.
    #[inline(never)]
    pub fn as_host(hook: impl FnOnce()) {
        let back = Self { former: register::read(), former_host: HOST.take() };
        back.former_host.into_iter().for_each(register::write);
        hook();
    }
}

impl Drop for FloatMode {
    fn drop(&mut self) {
        HOST.set(self.former_host);
        register::write(self.former);
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub type Word = u32;
    /// Flush to zero, subnormal inputs are zero, every trap masked.
    pub const SINEW: Word = 0x9fc0;

    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: the instruction writes four bytes to a local of that size.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: the word has no reserved bit set. No memory access depends on a subnormal's value.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    /// The control and status registers.
    pub type Word = [u64; 2];
    /// Flush to zero, every trap masked.
    pub const SINEW: Word = [1 << 24, 0];

    pub fn read() -> Word {
        let (control, status);
        // SAFETY: both registers can be read by any program.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack)) };
        [control, status]
    }

    pub fn write([control, status]: Word) {
        // SAFETY: the words have no reserved bit set. No memory access depends on a subnormal's value.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) control, in(reg) status, options(nostack)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Word = u8;
    pub const SINEW: Word = 0;

    pub fn read() -> Word {
        SINEW
    }

    pub fn write(_: Word) {}
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use std::hint::black_box;

    use super::*;

    #[test]
    fn subnormals_are_flushed_only_while_the_guard_lives_and_not_in_a_hook() {
        let halve_the_smallest = || black_box(black_box(f32::MIN_POSITIVE) / 2.0).to_bits();
        let guard = FloatMode::enter();
        let (nested, mut in_hook) = (FloatMode::enter(), 0);
        FloatMode::as_host(|| in_hook = halve_the_smallest());
        drop(nested);
        let inside = halve_the_smallest();
        drop(guard);
        assert_eq!((inside, in_hook, halve_the_smallest()), (0, 1 << 22, 1 << 22));
    }
}
