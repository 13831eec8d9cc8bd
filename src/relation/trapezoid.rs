//! The matrix H, computed afresh from B and y.
//!
//! H is the basis dual to the rows of B, projected orthogonally to x. So it need not be
//! carried at full precision: with H_y the starting matrix of PSLQ for the vector y, and
//! H_y^T B = U Q for an upper triangular U and orthonormal rows Q, H is H_y U^-T.

use super::scalar::Scalar;

/// The rows of H, and the bits lost to cancellation. Cost: about 2 n^3 operations.
#[inline(always)]
pub fn compute<T: Scalar>(y: &[T], b: &[Vec<T>], prec: u32) -> (Vec<Vec<T>>, f64) {
    let n = y.len();
    let zeros = |length: usize| vec![T::of(0.0, prec); length];
    // Column j of H_y has diagonal[j], and then -y_i * below[j] in each later row i.
    let (mut diagonal, mut below) = (zeros(n - 1), zeros(n - 1));
    let mut g = vec![zeros(b[0].len()); n - 1];
    let (mut square, mut later_rows) = (T::of(0.0, prec), zeros(b[0].len()));
    for j in (0..n - 1).rev() {
        square.add_product(&y[j + 1], &y[j + 1]);
        T::add_multiple(&mut later_rows, &y[j + 1], &b[j + 1]);
        let mut with_this = square.clone();
        with_this.add_product(&y[j], &y[j]);
        let (after, from) = (square.sqrt(), with_this.sqrt());
        (diagonal[j], below[j]) = (after.over(&from), y[j].over(&after).over(&from));
        T::add_multiple(&mut g[j], &diagonal[j], &b[j]);
        T::add_multiple(&mut g[j], &below[j].negated(), &later_rows);
    }

    // Modified Gram-Schmidt from the last row up; u[j] is column j of U.
    let mut u = vec![Vec::new(); n - 1];
    let mut lost = 0f64;
    for j in (0..n - 1).rev() {
        let (earlier, rest) = g.split_at_mut(j);
        let length = T::dot(&rest[0], &rest[0], prec).sqrt();
        for row in earlier {
            let overlap = T::dot(row, &rest[0], prec).over(&length);
            T::add_multiple(row, &overlap.over(&length).negated(), &rest[0]);
            u[j].push(overlap);
        }
        lost = if length.log2().is_finite() { lost.max(-length.log2()) } else { f64::INFINITY };
        u[j].push(length);
    }

    // Row i of U^-T and of H. Taking the product with H_y last keeps H orthogonal to y to
    // the last bit, which matters: an error along y is the one that the iteration magnifies.
    let (mut inverse, mut h): (Vec<Vec<T>>, _) = (Vec::new(), vec![zeros(n - 1); n]);
    let mut earlier_rows = zeros(n - 1);
    for (i, h_row) in h.iter_mut().enumerate() {
        T::add_multiple(h_row, &y[i].negated(), &earlier_rows);
        if i < n - 1 {
            let mut row = zeros(i + 1);
            row[i] = T::of(1.0, prec).over(&u[i][i]);
            for (entry, known) in u[i].iter().zip(&inverse) {
                T::add_multiple(&mut row, &entry.over(&u[i][i]).negated(), known);
            }
            T::add_multiple(h_row, &diagonal[i], &row);
            T::add_multiple(&mut earlier_rows, &below[i], &row);
            inverse.push(row);
        }
    }
    (h, lost)
}
