//! A screen for Godot to draw on.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::setup::system;
use crate::workspace::env_path;

/// The user's own display, or an Xvfb server that stops when this is dropped.
pub struct Display {
    server: Option<Child>,
    number: String,
}

impl Display {
    pub fn is_present() -> bool {
        cfg!(any(windows, target_os = "macos"))
            || env_path("DISPLAY")
                .or(env_path("WAYLAND_DISPLAY"))
                .is_some()
    }

    /// Points `command` at a window of `size`, such as `640x360`.
    pub fn attach(command: &mut Command, size: &str) -> Result<Self> {
        command.args([
            "--windowed",
            "--resolution",
            size,
            "--audio-driver",
            "Dummy",
        ]);
        if Self::is_present() {
            return Ok(Self {
                server: None,
                number: String::new(),
            });
        }
        let display = Self::start_xvfb(size)?;
        command.env("DISPLAY", format!(":{}", display.number.trim()));
        Ok(display)
    }

    fn start_xvfb(size: &str) -> Result<Self> {
        system::require(system::VIRTUAL_DISPLAY)?;
        // With -displayfd, Xvfb takes a free display number and prints it once it is ready.
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset"])
            .args(["-screen", "0", &format!("{size}x24")])
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .context("there is no display: install Xvfb and Mesa's OpenGL and Vulkan drivers")?;
        let output = server.stdout.take().context("Xvfb has no output")?;
        let mut display = Self {
            server: Some(server),
            number: String::new(),
        };
        BufReader::new(output).read_line(&mut display.number)?;
        ensure!(
            !display.number.is_empty(),
            "Xvfb did not start; run it by hand to see why"
        );
        Ok(display)
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        if let Some(server) = &mut self.server {
            let _ = server.kill();
            let _ = server.wait();
        }
    }
}
