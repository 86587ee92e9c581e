//! What a server and a client say to each other. The first byte of a message is its kind.
//!
//! A `Hello` up to its release, and a `Refusal`, must stay as they are in every version of the
//! protocol, so that any two releases can tell each other that they differ.

use crate::error::Error;
use crate::limits::{FOCUS_POINTS, PROTOCOL, UNANSWERED_REQUESTS};
use crate::wire::{Reader, Writer};
use crate::{Fingerprint, Mark};

const MAX_SETTINGS: usize = 1024;
const MAX_MARKS: usize = 1 << 16;

/// What must be the same at both ends.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Versions {
    pub protocol: u8,
    pub release: String,
    pub game: String,
    pub kinds: String,
}

impl Versions {
    pub fn new(game: &str, kinds: String) -> Self {
        // As the other end will read it.
        let game = Reader(&Writer::default().text(game).0).text();
        Self {
            protocol: PROTOCOL,
            release: env!("CARGO_PKG_VERSION").into(),
            game: game.unwrap_or_default(),
            kinds,
        }
    }

    /// Why this server refuses `client`.
    pub fn difference(&self, client: &Self) -> Option<String> {
        let [protocol, other] = [self, client].map(|it| it.protocol.to_string());
        let pairs = [
            ("Worldloom version", &self.release, &client.release),
            ("protocol version", &protocol, &other),
            ("game_version", &self.game, &client.game),
            ("kinds of edits", &self.kinds, &client.kinds),
        ];
        let (name, own, other) = pairs.into_iter().find(|(_, own, other)| own != other)?;
        Some(format!(
            "the server has the {name} \"{own}\", and the client \"{other}\""
        ))
    }
}

#[derive(Debug, PartialEq)]
pub enum FromClient<'a> {
    /// `session` tells a new start from a repeat, and the answers to it from older ones.
    Hello {
        session: u64,
        versions: Versions,
    },
    WantSettings,
    /// It has the settings of the last `Welcome`.
    Ready(Vec<[f64; 2]>),
    Focus(Vec<[f64; 2]>),
    /// It has used this many more bytes of updates.
    Ack(usize),
    /// Batches, each of which is accepted or refused whole.
    Requests(Vec<&'a [u8]>),
    /// With the reason, if it has refused the server's world.
    Bye(String),
}

#[derive(Debug, PartialEq)]
pub struct Welcome<'a> {
    pub session: u64,
    pub epoch: u64,
    pub print: Fingerprint,
    pub marks: Vec<Mark>,
    pub settings: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub enum FromServer<'a> {
    Refusal {
        session: u64,
        reason: String,
    },
    Welcome(Welcome<'a>),
    /// The `answers` are to the oldest requests, and hold the reasons for those that are refused.
    Update {
        answers: Vec<Option<String>>,
        batch: &'a [u8],
    },
    /// How many cells of the last `Welcome`'s world are yet to be sent, and whether any is near.
    Progress {
        left: usize,
        is_near_left: bool,
    },
    Closed,
}

impl<'a> FromClient<'a> {
    pub fn write(&self) -> Vec<u8> {
        let mut out = Writer::default();
        match self {
            Self::Hello { session, versions } => (out.raw(&[0]).word(*session))
                .raw(&[versions.protocol])
                .text(&versions.release)
                .text(&versions.game)
                .text(&versions.kinds),
            Self::WantSettings => out.raw(&[1]),
            Self::Ready(focus) => out.raw(&[2]).list(focus, write_point),
            Self::Focus(focus) => out.raw(&[3]).list(focus, write_point),
            Self::Ack(bytes) => out.raw(&[4]).count(*bytes),
            Self::Requests(all) => out.raw(&[5]).list(all, |out, it| _ = out.bytes(it)),
            Self::Bye(reason) => out.raw(&[6]).text(reason),
        };
        out.0
    }

    pub fn read(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut rest = Reader(bytes);
        let message = match rest.byte()? {
            0 => Self::Hello {
                session: rest.word()?,
                versions: read_versions(&mut rest)?,
            },
            1 => Self::WantSettings,
            2 => Self::Ready(rest.list(FOCUS_POINTS, read_point)?),
            3 => Self::Focus(rest.list(FOCUS_POINTS, read_point)?),
            4 => Self::Ack(rest.count()?),
            5 => Self::Requests(rest.list(UNANSWERED_REQUESTS, Reader::bytes)?),
            6 => Self::Bye(rest.text()?),
            _ => return Err(Error::damaged("it is no kind of message from a client")),
        };
        rest.end().map(|()| message)
    }
}

impl<'a> FromServer<'a> {
    pub fn write(&self) -> Vec<u8> {
        let mut out = Writer::default();
        match self {
            Self::Refusal { session, reason } => out.raw(&[16]).word(*session).text(reason),
            Self::Welcome(welcome) => (out.raw(&[17]).word(welcome.session))
                .word(welcome.epoch)
                .word(welcome.print.seed as u64)
                .list(&welcome.print.settings, write_mark)
                .list(&welcome.marks, write_mark)
                .raw(welcome.settings.unwrap_or_default().as_bytes()),
            Self::Update { answers, batch } => {
                out.raw(&[18]).list(answers, write_answer).raw(batch)
            }
            Self::Progress { left, is_near_left } => {
                out.raw(&[19, u8::from(*is_near_left)]).count(*left)
            }
            Self::Closed => out.raw(&[20]),
        };
        out.0
    }

    pub fn read(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut rest = Reader(bytes);
        let message = match rest.byte()? {
            16 => Self::Refusal {
                session: rest.word()?,
                reason: rest.text()?,
            },
            17 => Self::Welcome(Welcome {
                session: rest.word()?,
                epoch: rest.word()?,
                print: Fingerprint {
                    seed: rest.word()? as i64,
                    settings: rest.list(MAX_SETTINGS, read_mark)?,
                },
                marks: rest.list(MAX_MARKS, read_mark)?,
                settings: match str::from_utf8(rest.rest()) {
                    Ok(text) => Some(text).filter(|text| !text.is_empty()),
                    Err(_) => return Err(Error::damaged("the settings are not UTF-8")),
                },
            }),
            18 => Self::Update {
                answers: rest.list(UNANSWERED_REQUESTS, read_answer)?,
                batch: rest.rest(),
            },
            19 => Self::Progress {
                is_near_left: rest.byte()? != 0,
                left: rest.count()?,
            },
            20 => Self::Closed,
            _ => return Err(Error::damaged("it is no kind of message from a server")),
        };
        rest.end().map(|()| message)
    }
}

fn read_versions(rest: &mut Reader) -> Result<Versions, Error> {
    let (protocol, release) = (rest.byte()?, rest.text()?);
    let (game, kinds) = match protocol {
        PROTOCOL => (rest.text()?, rest.text()?),
        _ => {
            rest.rest();
            Default::default()
        }
    };
    Ok(Versions {
        protocol,
        release,
        game,
        kinds,
    })
}

/// To the nearest metre.
fn write_point(out: &mut Writer, point: &[f64; 2]) {
    for part in point {
        out.signed((part.round() as i32).into());
    }
}

fn read_point(rest: &mut Reader) -> Result<[f64; 2], Error> {
    Ok([rest.signed()? as f64, rest.signed()? as f64])
}

fn write_mark(out: &mut Writer, (name, hash): &Mark) {
    out.text(name).word(*hash);
}

fn read_mark(rest: &mut Reader) -> Result<Mark, Error> {
    Ok((rest.text()?, rest.word()?))
}

fn write_answer(out: &mut Writer, refusal: &Option<String>) {
    match refusal {
        Some(reason) => out.raw(&[1]).text(reason),
        None => out.raw(&[0]),
    };
}

fn read_answer(rest: &mut Reader) -> Result<Option<String>, Error> {
    (rest.byte()? != 0).then(|| rest.text()).transpose()
}
