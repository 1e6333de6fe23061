//! Gives the crate `port` a C ABI. The `form` says what the crate offers: `c_abi`,
//! a plain `math_call`, or `functions`, for which src/toolchain/rust-adapter.ts appends a C function each.
//! A crate that has its own panic handler is `bare`, and cannot be linked with std.
#![cfg_attr(bare, no_std)]

pub extern crate port;

use core::fmt::{Arguments, Display, Write};

/// The codes of these outcomes in src/verify/implementations/outcomes.ts.
const REFUSAL: i32 = 2;
const MISFIT: i32 = 7;
const PANIC: i32 = 11;
const ERROR_VALUE: i32 = 36;

extern "C" {
    fn mathtable_abandon(outcome: i32, text: *const u8) -> !;
    fn _Exit(status: i32) -> !;
}

/// The message of the call that is being abandoned: a C string, and its length.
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

/// A second panic in one call is one that cannot unwind, as in an `extern "C" fn`. It would abort, and
/// leave this thread panicking for good, so the process ends with the words of the first.
#[cfg(not(bare))]
unsafe fn on_panic(panic: &dyn Display) {
    if TEXT.1 == 0 {
        return say(format_args!("{}", panic));
    }
    eprintln!("thread 'port' {}", String::from_utf8_lossy(&TEXT.0[..TEXT.1]));
    _Exit(101)
}

/// A panic is caught before the call is abandoned, or each later one would count as nested.
#[cfg(not(bare))]
unsafe fn outliving_panics<T>(work: impl FnOnce() -> T) -> T {
    static HOOK: std::sync::Once = std::sync::Once::new();
    HOOK.call_once(|| std::panic::set_hook(Box::new(|panic| on_panic(panic))));
    TEXT.1 = 0;
    let caught = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    caught.map_err(drop).unwrap_or_else(|()| abandon(PANIC))
}

#[cfg(bare)]
unsafe fn outliving_panics<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The ready-built `core` names this, though nothing here unwinds.
#[cfg(bare)]
#[no_mangle]
extern "C" fn rust_eh_personality() {}

/// The integer types that a port's operands may have.
trait Integer: Sized {
    fn from_c(value: i128) -> Option<Self>;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Integer for $type {
            fn from_c(value: i128) -> Option<Self> {
                Self::try_from(value).ok()
            }
        }
    )*};
}
integers!(i8 u8 i16 u16 i32 u32 i64 u64 i128 u128 isize usize);

impl Integer for bool {
    fn from_c(value: i128) -> Option<Self> {
        (value == 0 || value == 1).then(|| value == 1)
    }
}

unsafe fn operand<T: Integer>(value: i128) -> T {
    T::from_c(value).unwrap_or_else(|| {
        let name = core::any::type_name::<T>();
        say(format_args!("it cannot be given {}, since its operand is a {}", value, name));
        abandon(PANIC)
    })
}

unsafe fn result<T: Copy + Display + TryInto<i128>>(value: T, min: i128, max: i128) -> i128 {
    let wide = value.try_into().unwrap_or(i128::MAX);
    if wide < min || wide > max {
        say(format_args!("{}", value));
        abandon(if wide < 0 { ERROR_VALUE } else { MISFIT })
    }
    wide
}

unsafe fn accepted<T>(value: Option<T>, otherwise: &str) -> T {
    value.unwrap_or_else(|| {
        say(format_args!("returned {}", otherwise));
        abandon(REFUSAL)
    })
}

/// # Safety
/// The pointers are valid, and `arg` is a `matharg_t`: argc, then four operands.
#[cfg(form = "math_call")]
#[no_mangle]
pub unsafe extern "C" fn math_call(func: i32, arg: *const [i32; 5], res: *mut i32) -> i32 {
    let [argc, operands @ ..] = *arg;
    match outliving_panics(|| port::math_call(func, &operands[..argc as usize])) {
        Ok(result) => {
            *res = result;
            0
        }
        Err(0) => i32::MIN, // still a failure, though C has no such status
        Err(status) => status,
    }
}
