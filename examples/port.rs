//! math_call in Rust, behind the C ABI.  Check it with:
//!   rustc -O --crate-type staticlib port.rs && mathtable verify --strict libport.a

#[repr(C)]
pub struct MathArg {
    argc: i32,
    /// The union, as its larger member. Only the first `argc` are set.
    operands: [std::mem::MaybeUninit<i32>; 4],
}

/// # Safety
/// Each pointer is null or valid. They may overlap, so neither becomes a reference.
#[no_mangle]
pub unsafe extern "C" fn math_call(func: i32, arg: *const MathArg, res: *mut i32) -> i32 {
    if arg.is_null() || res.is_null() {
        return -3;
    }
    let arg = arg.read();
    let v = |i: usize| i64::from(arg.operands[i].assume_init());
    let exact = match (func, arg.argc) {
        (0, 2) => v(0) + v(1),
        (1, 2) => v(0) - v(1),
        (2, 2) => v(0) * v(1),
        (3, 4) if v(2) == v(0) => return -4,
        (3, 4) => (v(3) - v(1)) / (v(2) - v(0)),
        (0..=3, _) => return -2,
        _ => return -1,
    };
    res.write(exact as i32);
    0
}
