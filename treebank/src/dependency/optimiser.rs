//! FTRL-Proximal (McMahan and others 2013): online descent with a step size for each weight, and
//! an L1 penalty that leaves most weights at exactly 0.

const STEP: f32 = 0.15;
/// Damps a weight's first steps.
const DAMPING: f32 = 1.0;
/// A weight stays 0 until its gradients add up to this much, over all epochs.
const L1: f32 = 18.0;

#[derive(Clone, Copy, Default)]
struct History {
    pending: f32,
    sum: f32,
    squares: f32,
}

pub(super) struct Optimiser {
    pub weights: Vec<f32>,
    histories: Vec<History>,
    touched: Vec<u32>,
}

impl Optimiser {
    pub fn new(count: usize) -> Self {
        Self {
            weights: vec![0.0; count],
            histories: vec![History::default(); count],
            touched: Vec::new(),
        }
    }

    pub fn score(&self, features: &[u32]) -> f32 {
        features.iter().map(|&feature| self.weights[feature as usize]).sum()
    }

    pub fn add_gradient(&mut self, features: &[u32], gradient: f32) {
        for &feature in features {
            let pending = &mut self.histories[feature as usize].pending;
            if *pending == 0.0 {
                self.touched.push(feature);
            }
            *pending += gradient;
        }
    }

    /// Moves the weights against the gradients added since the last step.
    pub fn step(&mut self) {
        for feature in self.touched.drain(..) {
            let History { pending, sum, squares } = &mut self.histories[feature as usize];
            let weight = &mut self.weights[feature as usize];
            let (gradient, before) = (std::mem::take(pending), squares.sqrt());
            *squares += gradient * gradient;
            let after = squares.sqrt();
            *sum += gradient - (after - before) / STEP * *weight;
            *weight = -sum.signum() * (sum.abs() - L1).max(0.0) * STEP / (DAMPING + after);
        }
    }
}
