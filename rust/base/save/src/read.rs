//! Loads a save.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use crate::blob::{Blob, Key};
use crate::error::{Error, ErrorKind, Result, unless_damaged};
use crate::folder::{Folder, STORE_FILE, WORLD_FILE};
use crate::limits;
use crate::origin::{Identity, Origin};
use crate::store::{Head, Layout, Store, Table, Text};
use crate::world::{World, digest};
use crate::world_file::{self, State, WorldFile};

/// How often a load starts again because another program saved meanwhile.
const MAX_ATTEMPTS: usize = 100;

/// All that could be read of a save.
#[derive(Debug)]
pub struct Loaded<S, T: ?Sized> {
    pub world: World,
    /// What the caller made of the world's settings.
    pub settings: S,
    /// JSON text; `None` if it was lost.
    pub game_data: Option<String>,
    /// Keep these very `Arc`s: they tell the next save what has not changed.
    pub blobs: BTreeMap<Key, Arc<T>>,
    /// The blobs that did not load, each with its cause.
    pub damaged: Vec<(Key, String)>,
    /// Whatever else was wrong.
    pub warnings: Vec<String>,
}

/// One state of a save: the store's transaction, and the `world.json` that belongs to it.
pub struct Opened {
    store: Option<Store>,
    pub head: Option<Head>,
    pub world: World,
    world_digest: u32,
    pub warnings: Vec<String>,
}

impl Opened {
    pub fn new(folder: &Folder) -> Result<Self> {
        let in_store = |error: Error| error.at(&folder.path.join(STORE_FILE));
        for _ in 0..MAX_ATTEMPTS {
            let (store, head) = open_store(folder).map_err(in_store)?;
            let file = world_file::read(folder, head.as_ref())?;
            // world.json changes only after a commit, so if there was none, the two agree.
            let (later_store, later_head) = open_store(folder).map_err(in_store)?;
            if later_head == head {
                drop(later_store);
                return Self::with_world(folder, store, head, file);
            }
        }
        Err(Error::busy())
    }

    pub fn game_data(&self) -> Option<String> {
        read_game_data(self.store.as_ref()?).ok()?
    }

    fn with_world(
        folder: &Folder,
        store: Option<Store>,
        head: Option<Head>,
        file: Option<WorldFile>,
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let bytes = match (file, &store) {
            (Some(file), _) => {
                if file.state == State::EditedWhileStale {
                    warnings.push(format!(
                        "{WORLD_FILE} was edited after an interrupted save, \
                         and may lack that save's settings"
                    ));
                }
                file.bytes
            }
            (None, Some(store)) => {
                warnings.push(format!("{WORLD_FILE} is missing; the store's copy is used"));
                store.text(Text::World)?.into_bytes()
            }
            (None, None) => return Err(Error::new(ErrorKind::NotFound, "there is no save here")),
        };
        match (&store, &head) {
            (None, _) => warnings.push(format!(
                "{STORE_FILE} is missing or empty, so the world has no edits"
            )),
            (Some(_), None) => warnings.push("the time of the save is damaged".into()),
            _ => {}
        }
        let in_file = |mut error: Error| {
            if error.kind == ErrorKind::Invalid && store.is_some() {
                error.cause += "; correct the file, or delete it to use the last saved settings";
            }
            error.at(&folder.path.join(WORLD_FILE))
        };
        Ok(Self {
            world: World::from_bytes(&bytes).map_err(in_file)?,
            world_digest: digest(&bytes),
            store,
            head,
            warnings,
        })
    }
}

fn open_store(folder: &Folder) -> Result<(Option<Store>, Option<Head>)> {
    let Some(store) = Store::open_for_reading(folder)? else {
        return Ok((None, None));
    };
    store.begin_reading()?;
    if store.layout()? == Layout::Blank {
        return Ok((None, None));
    }
    let head = unless_damaged(store.head())?;
    Ok((Some(store), head))
}

pub fn load<S, T: Send + Sync + ?Sized + 'static>(
    path: &Path,
    accept: impl FnOnce(&World) -> Result<S, String>,
    decode: impl FnMut(&S, &Key, &[u8]) -> Result<Arc<T>, String>,
) -> Result<(Loaded<S, T>, Origin)> {
    let folder = Folder::new(path)?;
    let opened = Opened::new(&folder)?;
    let settings = accept(&opened.world)
        .map_err(|cause| Error::invalid(cause).at(&folder.path.join(WORLD_FILE)))?;
    let mut loaded = Loaded {
        world: opened.world,
        settings,
        game_data: None,
        blobs: BTreeMap::new(),
        damaged: Vec::new(),
        warnings: opened.warnings,
    };
    let mut origin = Origin {
        revision: opened.head.map(|head| head.revision),
        world: Some(opened.world_digest),
        ..Origin::default()
    };
    if let Some(store) = opened.store {
        read_store(&store, &mut loaded, &mut origin, decode)
            .map_err(|error| error.at(&folder.path.join(STORE_FILE)))?;
    }
    // Only now, since closing the store may write its log into it.
    origin.fingerprint = folder.fingerprint();
    Ok((loaded, origin))
}

/// `None` if it is damaged.
fn read_game_data(store: &Store) -> Result<Option<String>> {
    let text = unless_damaged(store.text(Text::GameData))?;
    Ok(text.filter(|text| limits::check_game_data(text).is_ok()))
}

fn read_store<S, T: Send + Sync + ?Sized + 'static>(
    store: &Store,
    loaded: &mut Loaded<S, T>,
    origin: &mut Origin,
    mut decode: impl FnMut(&S, &Key, &[u8]) -> Result<Arc<T>, String>,
) -> Result<()> {
    let losses = store.scan(Table::Blobs, |blob: Blob| {
        let decoded = match blob.is_intact() {
            true => decode(&loaded.settings, &blob.key, &blob.data),
            false => Err("its checksum is wrong".into()),
        };
        match decoded {
            Ok(value) => {
                origin.saved.insert(blob.key.clone(), Identity::of(&value));
                loaded.blobs.insert(blob.key, value);
            }
            Err(cause) => {
                loaded.damaged.push((blob.key.clone(), cause));
                origin.unread.push(blob);
            }
        }
    })?;
    let lost = losses.keys.into_iter();
    (loaded.damaged).extend(lost.map(|key| (key, "the store cannot read it".into())));
    let kept_losses = store.scan(Table::Kept, |blob| origin.kept.push(blob))?;

    loaded.game_data = read_game_data(store)?;
    if loaded.game_data.is_none() {
        loaded.warnings.push("the game's data is damaged".into());
    }

    origin.is_store_damaged =
        losses.has_any || kept_losses.has_any || loaded.game_data.is_none() || !store.is_sound()?;
    if origin.is_store_damaged {
        loaded.warnings.push(format!(
            "{STORE_FILE} is damaged or was altered, and edits may be missing; \
             saving over it keeps a copy"
        ));
    }
    Ok(())
}
