//! Shows a page's menu, keeps its chosen row, and carries out what its rows ask for.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke};
use rescue_study::Device;

use super::{Menu, PADDING, Place, Request};
use crate::game::host::{HasLinks, Host, HostRequest};
use crate::game::input::{LastDevice, Nav};
use crate::game::session::Order;
use crate::game::states::{Page, Pages};
use crate::game::ui::drawing::pen::Pens;
use crate::game::ui::drawing::theme::{EDGE, INK, PANEL};
use crate::game::view::Sound;

/// The chosen row of a page's menu. It is scoped to the page, so it is kept while the page is covered.
#[derive(Component)]
struct Focus {
    page: Page,
    row: Option<usize>,
    /// The number of rows when the menu was last shown, or 0 if it has not been shown yet.
    rows: usize,
}

#[derive(SystemParam)]
pub struct Panel<'w, 's> {
    pub pens: Pens<'w, 's>,
    pub nav: ResMut<'w, Nav>,
    pub pages: Pages<'w>,
    commands: Commands<'w, 's>,
    focuses: Query<'w, 's, &'static mut Focus>,
    pub orders: MessageWriter<'w, Order>,
    sounds: MessageWriter<'w, Sound>,
    host: Res<'w, Host>,
    has_links: Option<Res<'w, HasLinks>>,
    device: Res<'w, LastDevice>,
    to_host: MessageWriter<'w, HostRequest>,
}

impl Panel<'_, '_> {
    fn focus(&self) -> Option<&Focus> {
        self.focuses.iter().find(|focus| focus.page == self.pages.top())
    }

    /// Whether this page's menu has yet to be shown.
    pub fn is_new(&self) -> bool {
        self.focus().is_none_or(|focus| focus.rows == 0)
    }

    /// False only in the first frame after the page is opened.
    pub fn has_been_open(&self) -> bool {
        self.focus().is_some()
    }

    pub fn reset_focus(&mut self) {
        self.keep_focus(None, 0);
    }

    fn keep_focus(&mut self, row: Option<usize>, rows: usize) {
        let page = self.pages.top();
        match self.focuses.iter_mut().find(|focus| focus.page == page) {
            Some(mut focus) => *focus = Focus { page, row, rows },
            None => page.scope(&mut self.commands.spawn(Focus { page, row, rows })),
        }
    }

    /// Dims the screen and shows a menu in the middle of it.
    pub fn dialog(&mut self, width: f32, rows: impl FnOnce(&mut Menu)) -> Result {
        let pen = self.pens.screen()?;
        pen.dim_screen();
        self.show(Place::centred(&pen, width), rows)
    }

    /// Hides whatever is behind.
    pub fn backdrop(&mut self) -> Result {
        let pen = self.pens.screen()?;
        pen.painter.rect_filled(pen.screen(), 0.0, INK);
        Ok(())
    }

    pub fn device(&self) -> Device {
        self.device.kind()
    }

    pub fn show(&mut self, place: Place, rows: impl FnOnce(&mut Menu)) -> Result {
        let pen = self.pens.screen()?;
        let nav = std::mem::take(&mut *self.nav);
        let before = self.focus().and_then(|focus| focus.row);
        let count = self.focus().map_or(0, |focus| focus.rows);
        let focus = if count == 0 {
            place.first_focus
        } else if nav.step.y == 0 {
            before
        } else if let Some(row) = before {
            Some((row as i32 + nav.step.y).rem_euclid(count as i32) as usize)
        } else {
            Some(if nav.step.y > 0 { 0 } else { count - 1 })
        };
        let frame = egui::Frame::new()
            .fill(PANEL)
            .stroke(Stroke::new(1.0, EDGE))
            .corner_radius(3)
            .inner_margin(PADDING);
        let tallest = pen.screen().height()
            - 2.0 * PADDING
            - 6.0
            - if place.pivot.y() == egui::Align::Min { place.at.y } else { 0.0 };
        let area = egui::Area::new(egui::Id::new(self.pages.top()))
            .fixed_pos(place.at)
            .pivot(place.pivot)
            .fade_in(false);
        let scroll = egui::ScrollArea::vertical()
            .max_height(tallest)
            .min_scrolled_height(tallest)
            .animated(false);
        area.show(&pen.painter.ctx().clone(), |ui| {
            frame.show(ui, |ui| {
                ui.set_width(place.width.min(pen.screen().width() - 2.0 * PADDING - 6.0));
                scroll.show(ui, |ui| {
                    let pen = pen.on(ui.painter().clone());
                    let mut menu = Menu {
                        ui,
                        pen,
                        nav,
                        focus,
                        has_moved: before != focus,
                        rows: 0,
                        was_used: false,
                        requests: Vec::new(),
                        platform: self.host.0,
                        device: self.device(),
                        has_links: self.has_links.is_some(),
                    };
                    rows(&mut menu);
                    self.carry_out(menu, before);
                });
            });
        });
        Ok(())
    }

    fn carry_out(&mut self, menu: Menu, before: Option<usize>) {
        self.keep_focus(menu.focus.map(|row| row.min(menu.rows.saturating_sub(1))), menu.rows);
        if menu.was_used || (before.is_some() && before != menu.focus) {
            self.sounds.write(Sound::Select);
        }
        for request in menu.requests {
            match request {
                Request::Open(page) => self.pages.open(page),
                Request::Back => self.pages.back(),
                Request::Order(order) => _ = self.orders.write(order),
                Request::Host(request) => _ = self.to_host.write(request),
            }
        }
    }
}
