//! math_call in Rust.  Check it with: mathtable verify --strict port.rs

pub fn math_call(func: i32, args: &[i32]) -> Result<i32, i32> {
    match (func, args) {
        (0, &[a, b]) => Ok(a.wrapping_add(b)),
        (1, &[a, b]) => Ok(a.wrapping_sub(b)),
        (2, &[a, b]) => Ok(a.wrapping_mul(b)),
        (3, &[x1, _, x2, _]) if x1 == x2 => Err(-4),
        (3, &[x1, y1, x2, y2]) => {
            let rise = i64::from(y2) - i64::from(y1);
            let run = i64::from(x2) - i64::from(x1);
            Ok((rise / run) as i32)
        }
        (0..=3, _) => Err(-2),
        _ => Err(-1),
    }
}
