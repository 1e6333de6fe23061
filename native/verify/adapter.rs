//! Makes a static library of the crate `port`. If that is in the plain form, this gives it the C ABI.

pub extern crate port;

/// # Safety
/// Each pointer is null or valid, and `arg` is a `matharg_t`: argc, then four operands.
#[cfg(plain)]
#[no_mangle]
pub unsafe extern "C" fn math_call(func: i32, arg: *const [i32; 5], res: *mut i32) -> i32 {
    let [argc, operands @ ..] = *arg;
    // Caught first: in an original that outlives the abort, each later panic would count as nested.
    let outcome = std::panic::catch_unwind(|| port::math_call(func, &operands[..argc as usize]));
    match outcome.unwrap_or_else(|_| std::process::abort()) {
        Ok(result) => {
            *res = result;
            0
        }
        Err(0) => i32::MIN, // still a failure, though C has no such status
        Err(status) => status,
    }
}
