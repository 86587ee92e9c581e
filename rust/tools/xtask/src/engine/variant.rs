//! The physics engine and renderer of one Godot process.

use anyhow::{Result, bail};

/// With no renderer the process is headless; with no physics engine the project chooses.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Variant {
    pub physics: Option<Physics>,
    pub renderer: Option<Renderer>,
}

impl Variant {
    /// Such as ` [jolt, mobile]`, to follow a name; empty for the default.
    pub fn suffix(self) -> String {
        let names = [
            self.physics.map(Physics::name),
            self.renderer.map(Renderer::name),
        ];
        let names: Vec<_> = names.into_iter().flatten().collect();
        if names.is_empty() {
            String::new()
        } else {
            format!(" [{}]", names.join(", "))
        }
    }

    /// The text of the project's override.cfg.
    pub fn settings(self) -> String {
        let engine = match self.physics {
            Some(Physics::Godot) => "GodotPhysics3D",
            Some(Physics::Jolt) => "Jolt Physics",
            None => return String::new(),
        };
        format!("[physics]\n3d/physics_engine=\"{engine}\"\n")
    }

    /// Complains unless Godot's start-up banner names our renderer: it can fall back to another.
    pub fn renderer_complaint(self, lines: &[String]) -> Option<String> {
        let renderer = self.renderer?;
        let wanted = match renderer {
            Renderer::ForwardPlus => " - Forward+ - ",
            Renderer::Mobile => " - Forward Mobile - ",
            Renderer::Compatibility => " - Compatibility - ",
            Renderer::OpenGlEs => "OpenGL ES",
        };
        let banner = lines.iter().find(|line| line.contains(" - Using Device"));
        let banner = banner.map_or("no renderer started", String::as_str);
        (!banner.contains(wanted)).then(|| format!("wanted {}, but: {banner}", renderer.name()))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Physics {
    Godot,
    Jolt,
}

impl Physics {
    pub fn parse(name: &str) -> Result<Self> {
        match name {
            "godot" => Ok(Self::Godot),
            "jolt" => Ok(Self::Jolt),
            _ => bail!("`{name}` is not a physics engine: use godot or jolt"),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Godot => "godot",
            Self::Jolt => "jolt",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Renderer {
    ForwardPlus,
    Mobile,
    Compatibility,
    /// Compatibility as on phones and the web, where textures are read back in eight bits.
    OpenGlEs,
}

impl Renderer {
    pub const ALL: [Self; 3] = [Self::ForwardPlus, Self::Mobile, Self::Compatibility];

    pub fn parse(name: &str) -> Result<Self> {
        match Self::ALL
            .into_iter()
            .chain([Self::OpenGlEs])
            .find(|renderer| renderer.name() == name)
        {
            Some(renderer) => Ok(renderer),
            None => {
                bail!(
                    "`{name}` is not a renderer: use forward_plus, mobile, gl_compatibility or gles"
                )
            }
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::ForwardPlus => "forward_plus",
            Self::Mobile => "mobile",
            Self::Compatibility => "gl_compatibility",
            Self::OpenGlEs => "gles",
        }
    }

    /// What makes Godot use it.
    pub fn arguments(self) -> Vec<&'static str> {
        let driver = match cfg!(target_os = "linux") {
            true => "opengl3_es",
            false => "opengl3_angle",
        };
        match self {
            Self::OpenGlEs => [
                Self::Compatibility.arguments(),
                vec!["--rendering-driver", driver],
            ]
            .concat(),
            _ => vec!["--rendering-method", self.name()],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fallback_renderer_is_a_complaint() {
        let with = |renderer| Variant {
            physics: None,
            renderer: Some(renderer),
        };
        let log = ["OpenGL API 4.5 Mesa - Compatibility - Using Device: llvmpipe".to_owned()];
        assert_eq!(with(Renderer::Compatibility).renderer_complaint(&log), None);
        assert!(
            with(Renderer::ForwardPlus)
                .renderer_complaint(&log)
                .is_some()
        );
        assert!(with(Renderer::Mobile).renderer_complaint(&[]).is_some());
        assert_eq!(Variant::default().renderer_complaint(&[]), None);
    }
}
