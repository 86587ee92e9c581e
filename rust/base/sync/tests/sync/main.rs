mod changes;
mod game;
mod joining;
mod playing;
mod toy;
mod untrusted;
