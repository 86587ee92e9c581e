mod forms;
mod measure;
mod overhangs;
mod refusals;
mod shapes;
mod soundness;
