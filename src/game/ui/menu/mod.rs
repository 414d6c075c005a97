//! A panel of rows that keyboard, gamepad, mouse and finger all work.

mod cards;
mod panel;
mod place;
mod rows;
mod table;
mod typing;

use bevy_egui::egui::{self, Align2, Color32, Sense, Ui, vec2};
use rescue_study::{Device, Platform};

pub use self::cards::Card;
pub use self::panel::Panel;
pub use self::place::{Place, Split};
pub use self::rows::Row;
pub use self::table::TableRow;
pub use self::typing::Typing;
use super::drawing::pen::Pen;
use super::drawing::theme::{ACCENT, BODY, EDGE, FAINT, HEADING, INK, ROW_HEIGHT, TEXT};
use crate::game::host::HostRequest;
use crate::game::input::Nav;
use crate::game::session::Order;
use crate::game::states::Page;

/// A label wraps to leave room for its value, but no narrower than this.
const LEAST_LABEL_WIDTH: f32 = 80.0;
pub const PADDING: f32 = 8.0;

/// What a row can ask for.
#[derive(Clone)]
pub enum Request {
    Open(Page),
    Back,
    Order(Order),
    Host(HostRequest),
}

pub struct Menu<'a> {
    pub ui: &'a mut Ui,
    pen: Pen,
    nav: Nav,
    focus: Option<usize>,
    has_moved: bool,
    rows: usize,
    was_used: bool,
    requests: Vec<Request>,
    platform: Platform,
    device: Device,
    /// Whether a link to the game can be shared.
    pub has_links: bool,
}

impl Menu<'_> {
    pub fn open(&mut self, page: impl Into<Page>) {
        self.requests.push(Request::Open(page.into()));
    }

    pub fn close(&mut self) {
        self.requests.push(Request::Back);
    }

    pub fn order(&mut self, order: Order) {
        self.requests.push(Request::Order(order));
    }

    pub fn ask_host(&mut self, request: HostRequest) {
        self.requests.push(Request::Host(request));
    }

    pub fn is_in_browser(&self) -> bool {
        self.platform == Platform::Browser
    }

    pub fn export_verb(&self) -> &'static str {
        if self.is_in_browser() { "Download" } else { "Export" }
    }

    /// A row that brings up a phone's keyboard for a text field. Only a finger needs it.
    pub fn text_box(&mut self, label: &str, text: &str) {
        if self.is_in_browser() && self.device == Device::Touch && self.button(label) {
            self.ask_host(HostRequest::AskText { label: label.to_owned(), text: text.to_owned() });
        }
    }

    pub fn heading(&mut self, text: &str, color: Color32) {
        self.ui.label(egui::RichText::new(text).font(HEADING).color(color));
        self.ui.add_space(4.0);
    }

    pub fn note(&mut self, text: &str, color: Color32) {
        self.ui.add(
            egui::Label::new(egui::RichText::new(text).color(color).line_height(Some(11.0))).wrap(),
        );
        self.ui.add_space(3.0);
    }

    /// A line that cannot be chosen. A value that does not fit beside its label goes under it.
    pub fn fact(&mut self, label: &str, value: &str, color: Color32) {
        let text = |text: &str, color: Color32| {
            egui::Label::new(egui::RichText::new(text).color(color).line_height(Some(12.0))).wrap()
        };
        let width_of =
            |text: &str| self.pen.painter.layout_no_wrap(text.to_owned(), BODY, color).size().x;
        if width_of(label) + width_of(value) + 6.0 <= self.ui.available_width() {
            egui::Sides::new().height(12.0).show(
                self.ui,
                |left| left.add(text(label, FAINT).extend()),
                |right| right.add(text(value, color).extend()),
            );
        } else {
            self.ui.add(text(label, FAINT));
            self.ui.with_layout(egui::Layout::top_down(egui::Align::Max), |ui| {
                ui.add(text(value, color))
            });
        }
    }

    pub fn gap(&mut self) {
        self.ui.add_space(5.0);
    }

    pub fn screen(&self) -> egui::Rect {
        self.pen.screen()
    }

    pub fn scroll_to(&mut self, row: usize) {
        self.focus = Some(row);
    }

    /// Whether the row that was added last is the chosen one.
    pub fn is_on_last(&self) -> bool {
        self.focus.is_some_and(|row| row + 1 == self.rows)
    }

    /// Takes the place of the next row, and chooses that row if the pointer is on it.
    fn next_row(&mut self, height: f32) -> egui::Response {
        // The row cannot take egui's focus, or egui would move that focus with the same keys.
        let (area, response) =
            self.ui.allocate_exact_size(vec2(self.ui.available_width(), height), Sense::CLICK);
        if self.is_pointed_at(&response) {
            self.focus = Some(self.rows);
        }
        self.rows += 1;
        if self.is_on_last() && self.has_moved {
            self.ui.scroll_to_rect(area.expand(2.0 * ROW_HEIGHT), None);
        }
        response
    }

    /// A finger that moves is scrolling, so only its tap counts.
    fn is_pointed_at(&self, row: &egui::Response) -> bool {
        let is_moving = self.ui.input(|input| input.pointer.delta() != egui::Vec2::ZERO);
        row.clicked() || (row.hovered() && self.device != Device::Touch && is_moving)
    }

    /// A value that does not fit beside its label goes under it.
    fn row(&mut self, label: &str, value: &str, color: Color32) -> egui::Response {
        let layout = |text: &str, width: f32| {
            self.pen.painter.layout(text.to_owned(), BODY, Color32::PLACEHOLDER, width)
        };
        let room = self.ui.available_width() - 10.0;
        let value = layout(value, room);
        let beside = room - value.size().x - if value.is_empty() { 0.0 } else { 6.0 };
        let is_stacked = beside < layout(label, room).size().x.min(LEAST_LABEL_WIDTH);
        let label = layout(label, if is_stacked { room } else { beside });
        let text_height = label.size().y + if is_stacked { value.size().y } else { 0.0 };
        let response = self.next_row(self.pen.row_height.max(text_height + 5.0));
        let is_chosen = self.is_on_last();
        if is_chosen {
            self.pen.painter.rect_filled(response.rect.shrink2(vec2(0.0, 1.0)), 2.0, ACCENT);
        }
        let inner = egui::Rect::from_center_size(response.rect.center(), vec2(room, text_height));
        let value_side = if is_stacked { Align2::RIGHT_BOTTOM } else { Align2::RIGHT_CENTER };
        for (galley, side, color) in [(label, Align2::LEFT_TOP, TEXT), (value, value_side, color)] {
            let corner = side.align_size_within_rect(galley.size(), inner).min;
            self.pen.painter.galley(corner, galley, if is_chosen { INK } else { color });
        }
        response
    }

    /// A row with a remark at its right. Returns whether it was pressed.
    pub fn entry(&mut self, label: &str, remark: &str, color: Color32) -> bool {
        let is_pressed =
            self.row(label, remark, color).clicked() || (self.is_on_last() && self.nav.accept);
        self.was_used |= is_pressed;
        is_pressed
    }

    /// A button that `key` presses too.
    pub fn shortcut(&mut self, label: &str, key: &str) -> bool {
        self.entry(label, if self.device == Device::Touch { "" } else { key }, FAINT)
    }

    pub fn button(&mut self, label: &str) -> bool {
        self.entry(label, "", FAINT)
    }

    pub fn link(&mut self, label: &str, page: impl Into<Page>) {
        if self.button(label) {
            self.open(page);
        }
    }

    /// Whether Esc was pressed.
    pub fn goes_back(&self) -> bool {
        self.nav.back
    }

    /// A button that Esc presses too.
    pub fn escape(&mut self, label: &str) -> bool {
        self.button(label) || self.nav.back
    }

    /// The last row of most menus.
    pub fn back(&mut self) {
        self.gap();
        if self.escape("Back") {
            self.close();
        }
    }

    /// Returns -1 or 1 if the value should step down or up, and otherwise 0.
    pub fn stepper(&mut self, label: &str, value: &str) -> i32 {
        let text = format!("<  {value}  >");
        let width = self.pen.painter.layout_no_wrap(text.clone(), BODY, FAINT).size().x;
        let row = self.row(label, &text, FAINT);
        let click = row.interact_pointer_pos().filter(|_| row.clicked());
        let step = match click {
            Some(at) if at.x < row.rect.right() - 5.0 - width / 2.0 => -1,
            Some(_) => 1,
            None if self.is_on_last() => self.nav.step.x + i32::from(self.nav.accept),
            None => 0,
        };
        self.was_used |= step != 0;
        step.signum()
    }

    /// Steps `value` through `all`, going round.
    pub fn choice<T: Copy + PartialEq>(
        &mut self,
        label: &str,
        value: &mut T,
        all: impl IntoIterator<Item = T>,
        name: impl Fn(T) -> String,
    ) {
        *value = cycled(all, *value, self.stepper(label, &name(*value)));
    }

    /// A bar from 0 to 100 in steps of 5, with "off" to the left of it.
    pub fn slider(&mut self, label: &str, value: &mut Option<u8>) {
        let row =
            self.row(label, &value.map_or("Off".to_owned(), |value| value.to_string()), FAINT);
        let bar =
            egui::Rect::from_min_size(row.rect.right_center() - vec2(130.0, 2.0), vec2(100.0, 4.0));
        self.pen.painter.rect_filled(bar, 0.0, EDGE);
        self.pen.painter.rect_filled(
            bar.split_left_right_at_fraction(f32::from(value.unwrap_or(0)) / 100.0).0,
            0.0,
            TEXT,
        );
        let step = if self.is_on_last() { self.nav.step.x + i32::from(self.nav.accept) } else { 0 };
        let points = match row.interact_pointer_pos() {
            Some(at) => ((at.x - bar.left()) / 5.0).round() as i32 * 5,
            None => value.map_or(-5, i32::from) + 5 * step,
        };
        *value = u8::try_from(points.min(100)).ok();
        self.was_used |= step != 0;
    }

    pub fn switch(&mut self, label: &str, value: &mut bool) {
        *value ^= self.stepper(label, if *value { "On" } else { "Off" }) != 0;
    }
}

/// The entry `steps` further on in `all`, going round.
pub fn cycled<T: Copy + PartialEq>(all: impl IntoIterator<Item = T>, now: T, steps: i32) -> T {
    let all: Vec<T> = all.into_iter().collect();
    let index = all.iter().position(|&other| other == now).unwrap_or(0);
    all[(index as i32 + steps).rem_euclid(all.len() as i32) as usize]
}
