//! How a client comes to have the server's settings, and starts again when it cannot.

use std::time::Duration;

use worldloom_edits::{Edits, Swap};

use super::prediction::Prediction;
use super::{Client, ClientEvent, ClientOptions, Member, Stage};
use crate::batch::Channels;
use crate::fingerprint::unmatched;
use crate::message::{FromClient, Versions, Welcome};
use crate::{Error, World};

/// The server's node may not be there yet, so a client goes on asking.
const KNOCKING: Duration = Duration::from_secs(1);
/// After refusals it waits twice as long each time, up to this many times that.
const MAX_PATIENCE: u32 = 16;

impl<E: Edits> Client<E> {
    pub(super) fn knock(&mut self, options: &ClientOptions, now: Duration) {
        if !self.is_welcomed && now >= self.next_knock {
            let kinds = Channels::of(&E::default()).names();
            self.post(&FromClient::Hello {
                session: self.session,
                versions: Versions::new(&options.game_version, kinds),
            });
            self.next_knock = now + KNOCKING;
        }
    }

    pub(super) fn consider(
        &mut self,
        welcome: Welcome,
        world: &mut impl World<Edits = E>,
        options: &ClientOptions,
    ) -> Result<(), Error> {
        self.is_welcomed = true;
        if options.compares_marks
            && self.member.is_none()
            && let Some(names) = unmatched(&world.marks(), &welcome.marks)
        {
            return Err(Error::Different(format!(
                "the server's scene differs from the client's in {names}"
            )));
        }
        let own = world.fingerprint();
        if !options.takes_settings
            && let Some(names) = own.differences(&welcome.print)
        {
            return Err(Error::Different(format!(
                "the server's settings differ from the client's in {names}"
            )));
        }
        let needs_settings = own.settings != welcome.print.settings;
        if needs_settings && welcome.settings.is_none() {
            self.want_settings();
            return Ok(());
        }
        let is_new = (self.member.as_ref()).is_none_or(|it| it.server_epoch != welcome.epoch);
        let text = welcome.settings.filter(|_| needs_settings);
        (world.adopt(&welcome.print, text, is_new)).map_err(Error::Different)?;

        let prediction = match self.member.take() {
            Some(member) => {
                if is_new {
                    let edits = member.prediction.drop_unasked(world);
                    self.tell_of_losses(edits, "the server has changed to another world");
                }
                member.prediction
            }
            None => Prediction::new(clear(world)),
        };
        self.member = Some(Member {
            prediction,
            print: Some(welcome.print),
            server_epoch: welcome.epoch,
            own_epoch: world.epoch(),
        });
        (self.stage, self.cells_left) = (Stage::Joining, None);
        (self.patience, self.refusal) = (1, None);
        self.focus.clone_from(&options.focus);
        self.post(&FromClient::Ready(options.focus.clone()));
        self.events.push(ClientEvent::Joining);
        Ok(())
    }

    /// The server's world is the one that counts, whatever the game does to this one.
    pub(super) fn notice_own_changes(&mut self, world: &mut impl World<Edits = E>, now: Duration) {
        let Some(member) = &self.member else { return };
        if member.own_epoch != world.epoch() {
            // These are not edits to ask for, nor are they the server's to roll back.
            self.member = None;
            self.start_again(world, "", now);
        } else if (member.print.as_ref()).is_some_and(|agreed| *agreed != world.fingerprint()) {
            self.want_settings();
        }
    }

    pub(super) fn refuse(&mut self, world: &mut impl World<Edits = E>, why: String, now: Duration) {
        self.start_again(world, &why, now + KNOCKING * self.patience);
        self.patience = (2 * self.patience).min(MAX_PATIENCE);
        if self.refusal.replace(why.clone()) != self.refusal {
            self.events.push(ClientEvent::Refused(why));
        }
    }

    /// Ends the session, and starts another at the time `next_knock`.
    pub(super) fn start_again(
        &mut self,
        world: &mut impl World<Edits = E>,
        refusal: &str,
        next_knock: Duration,
    ) {
        self.post(&FromClient::Bye(refusal.into()));
        let member = self.member.take();
        if let Some(member) = member.filter(|it| it.own_epoch == world.epoch()) {
            let edits = member.prediction.abandon(world);
            self.tell_of_losses(edits, "the server was lost before it answered");
        }
        if std::mem::replace(&mut self.stage, Stage::Waiting) != Stage::Waiting {
            self.events.push(ClientEvent::Lost);
        }
        (self.session, self.next_knock) = (self.session.wrapping_add(1), next_knock);
        (self.is_welcomed, self.used_bytes, self.cells_left) = (false, 0, None);
    }

    fn tell_of_losses(&mut self, edits: Vec<Vec<Swap>>, reason: &str) {
        let refused = |swaps| ClientEvent::Answered(swaps, Some(reason.into()));
        self.events.extend(edits.into_iter().map(refused));
    }

    fn want_settings(&mut self) {
        self.member.iter_mut().for_each(|it| it.print = None);
        self.post(&FromClient::WantSettings);
    }
}

fn clear<W: World>(world: &mut W) -> W::Edits {
    let edits = world.edits();
    let now = Channels::of(&edits);
    let all = now.changed_since(&W::Edits::default()).into_iter();
    world.commit(&Vec::from_iter(all.map(|id| Swap {
        key: now.key(id),
        old: now.loaded(id),
        new: None,
    })))
}
