//! Gives the crate `port` the C ABI of `math_call`. The `form` says what the crate offers: `c_abi`,
//! a plain `math_call`, or `functions`, for which src/toolchain/rust.ts appends a function `call`.
//! A crate that has its own panic handler is `bare`, and cannot be linked with std.
#![cfg_attr(bare, no_std)]

pub extern crate port;

use core::convert::TryFrom;
use core::fmt::{Arguments, Write};

/// Two of the outcomes in native/verify/watch.h.
const MISFIT: i32 = 5;
const CRASH: i32 = 6;

extern "C" {
    fn mathtable_abandon(outcome: i32, text: *const u8) -> !;
}

/// What the call that is being abandoned has to say, as a C string.
struct Text([u8; 256], usize);
static mut TEXT: Text = Text([0; 256], 0);

impl Write for Text {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        for byte in text.bytes().take(self.0.len() - 1 - self.1) {
            self.0[self.1] = if byte == b'\n' { b' ' } else { byte };
            self.1 += 1;
        }
        Ok(())
    }
}

unsafe fn say(words: Arguments) {
    TEXT = Text([0; 256], 0);
    let _ = TEXT.write_fmt(words);
}

unsafe fn abandon(outcome: i32) -> ! {
    mathtable_abandon(outcome, TEXT.0.as_ptr())
}

/// A panic is caught before the call is abandoned, or each later one would count as nested.
#[cfg(not(bare))]
unsafe fn outliving_panics<T>(work: impl FnOnce() -> T + std::panic::UnwindSafe) -> T {
    static HOOK: std::sync::Once = std::sync::Once::new();
    HOOK.call_once(|| std::panic::set_hook(Box::new(|panic| say(format_args!("{}", panic)))));
    std::panic::catch_unwind(work).map_err(drop).unwrap_or_else(|()| abandon(CRASH))
}

#[cfg(bare)]
unsafe fn outliving_panics<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The ready-built `core` names this, though nothing here unwinds.
#[cfg(bare)]
#[no_mangle]
extern "C" fn rust_eh_personality() {}

/// The types that a port's operands and results may have.
trait Integer: Sized {
    fn from_c(value: i64) -> Option<Self>;
    fn to_c(self) -> i128;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Integer for $type {
            fn from_c(value: i64) -> Option<Self> {
                Self::try_from(value).ok()
            }
            fn to_c(self) -> i128 {
                self as i128
            }
        }
    )*};
}
integers!(i8 u8 i16 u16 i32 u32 i64 u64 isize usize);

impl Integer for bool {
    fn from_c(value: i64) -> Option<Self> {
        (value == 0 || value == 1).then(|| value == 1)
    }
    fn to_c(self) -> i128 {
        self as i128
    }
}

unsafe fn operand<T: Integer>(value: i64) -> T {
    T::from_c(value).unwrap_or_else(|| {
        let name = core::any::type_name::<T>();
        say(format_args!("it cannot be given {}, since its operand is a {}", value, name));
        abandon(CRASH)
    })
}

unsafe fn result<T: Integer>(value: T, min: i128, max: i128) -> i32 {
    let value = value.to_c();
    if value < min || value > max {
        say(format_args!("{}", value));
        abandon(MISFIT)
    }
    value as i32
}

#[cfg(form = "math_call")]
unsafe fn call(func: i32, [argc, operands @ ..]: [i32; 5]) -> Result<i32, i32> {
    port::math_call(func, &operands[..argc as usize])
}

/// # Safety
/// The pointers are valid, and `arg` is a `matharg_t`: argc, then four operands.
#[cfg(not(form = "c_abi"))]
#[no_mangle]
pub unsafe extern "C" fn math_call(func: i32, arg: *const [i32; 5], res: *mut i32) -> i32 {
    match outliving_panics(|| call(func, *arg)) {
        Ok(result) => {
            *res = result;
            0
        }
        Err(0) => i32::MIN, // still a failure, though C has no such status
        Err(status) => status,
    }
}
