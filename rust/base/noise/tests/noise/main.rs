//! Tests of the public interface, in one binary so that they link once.

mod agreement;
mod golden;
mod seeds;
mod shape;
mod support;
