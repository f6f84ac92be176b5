//! A spline material's curve, as a plot whose points are dragged, added and removed.

use egui::{Align2, Color32, FontId, Pos2, Rect, Response, Sense, Shape, Stroke, Ui, pos2, vec2};
use sinew::Curve;

use super::INK;
use super::rows::brief;
use crate::view::probe;

const HEIGHT: f32 = 130.0;
const HANDLE: Color32 = Color32::from_rgb(0, 64, 224);
/// How near to a point the mouse takes it, in points.
const REACH: f32 = 8.0;
/// The plot reaches this much farther than its outermost point.
const MARGIN: f64 = 1.15;
const REST: [f64; 2] = [1.0, 0.0];
const HELP: &str = "Click to add a point, drag to move it, right-click to remove it";

/// The stretch and the stress at the plot's lower left corner, and at its upper right.
#[derive(Clone, Copy)]
struct Axes([[f64; 2]; 2]);

/// The axes stay as they were while a point is held, or it would run from the mouse.
#[derive(Clone, Copy)]
struct Drag {
    point: usize,
    axes: Axes,
}

/// Returns the curve that the user asks for, or why there is no such curve.
pub fn show(ui: &mut Ui, curve: &Curve) -> Option<sinew::Result<Curve>> {
    let plot = ui.allocate_response(vec2(ui.available_width(), HEIGHT), Sense::CLICK | Sense::DRAG);
    probe::mark("curve", &plot);
    let points = curve.points();
    let mut drag =
        ui.data(|data| data.get_temp::<Option<Drag>>(plot.id)).flatten().filter(|_| plot.dragged());
    let axes = drag.map_or_else(|| Axes::around(points), |drag| drag.axes);
    if plot.drag_started() {
        let pressed = ui.input(|input| input.pointer.press_origin());
        drag = pressed.and_then(|at| axes.nearest(plot.rect, points, at)).map(|point| Drag { point, axes });
    }
    ui.data_mut(|data| data.insert_temp(plot.id, drag));

    draw(ui, plot.rect, axes, points);
    let listed: Vec<_> = points.iter().map(|&[x, y]| format!("[{}, {}]", brief(x), brief(y))).collect();
    ui.add(egui::Label::new(format!("curve = [{}]", listed.join(", "))).selectable(true));
    let asked = edited(&plot, axes, drag, points).filter(|asked| asked != points);
    plot.on_hover_text(HELP);
    asked.map(|points| Curve::new(&points))
}

fn edited(plot: &Response, axes: Axes, drag: Option<Drag>, points: &[[f64; 2]]) -> Option<Vec<[f64; 2]>> {
    let mouse = plot.interact_pointer_pos()?;
    let (value, under) = (axes.value(plot.rect, mouse), axes.nearest(plot.rect, points, mouse));
    let mut points = points.to_vec();
    if let Some(drag) = drag {
        *points.get_mut(drag.point)? = value;
    } else if plot.secondary_clicked() {
        points.remove(under?);
    } else if plot.clicked() && under.is_none() {
        insert(&mut points, value);
    }
    Some(points)
}

fn insert(points: &mut Vec<[f64; 2]>, point: [f64; 2]) {
    points.insert(points.partition_point(|other| other[0] < point[0]), point);
}

/// The points are joined by straight lines, whose corners the material rounds.
fn draw(ui: &Ui, rect: Rect, axes: Axes, points: &[[f64; 2]]) {
    let (painter, place) = (ui.painter_at(rect), |point| axes.place(rect, point));
    let (faint, Axes([low, high])) = (Stroke::new(1.0, Color32::from_gray(190)), axes);
    painter.rect_filled(rect, 2.0, ui.visuals().widgets.inactive.weak_bg_fill);
    painter.hline(rect.x_range(), place(REST).y, faint);
    painter.vline(place(REST).x, rect.y_range(), faint);

    let mut line = points.to_vec();
    if !line.contains(&REST) {
        insert(&mut line, REST);
    }
    // Past its outermost points it goes straight on, and on a side with none it is Hooke's law.
    let onward = |end: usize, inner: usize, stretch: f64| {
        let [x, y] = line[end];
        let slope = if line[end] == REST { 1.0 } else { (y - line[inner][1]) / (x - line[inner][0]) };
        [stretch, y + slope * (stretch - x)]
    };
    let last = line.len() - 1;
    let ends = [onward(0, 1, low[0]), onward(last, last.saturating_sub(1), high[0])];
    let whole = [ends[0]].into_iter().chain(line).chain([ends[1]]);
    painter.add(Shape::line(whole.map(place).collect(), Stroke::new(1.5, INK)));
    painter.circle_filled(place(REST), 2.5, INK);
    for &point in points {
        painter.circle(place(point), 4.5, HANDLE, Stroke::new(1.0, Color32::WHITE));
    }

    let (inner, font) = (rect.shrink(3.0), FontId::proportional(10.5));
    let [stress, stretch] = [1, 0].map(|axis| format!("{:.1} to {:.1}", low[axis], high[axis]));
    painter.text(inner.left_top(), Align2::LEFT_TOP, format!("stress / young, {stress}"), font.clone(), INK);
    painter.text(inner.right_bottom(), Align2::RIGHT_BOTTOM, format!("stretch, {stretch}"), font, INK);
}

impl Axes {
    fn around(points: &[[f64; 2]]) -> Self {
        let grow = |[low, high]: [[f64; 2]; 2], point: &[f64; 2]| {
            let [stretch, stress] = point.map(|number| MARGIN * number);
            [[0.0, low[1].min(stress)], [high[0].max(stretch), high[1].max(stress)]]
        };
        Self(points.iter().fold([[0.0, -1.0], [2.0, 1.0]], grow))
    }

    fn place(self, rect: Rect, point: [f64; 2]) -> Pos2 {
        let Self([low, high]) = self;
        let [x, y] = [0, 1].map(|axis| ((point[axis] - low[axis]) / (high[axis] - low[axis])) as f32);
        pos2(rect.left() + x * rect.width(), rect.bottom() - y * rect.height())
    }

    /// To three decimals, and within the plot.
    fn value(self, rect: Rect, place: Pos2) -> [f64; 2] {
        let (Self([low, high]), place) = (self, rect.clamp(place));
        let shares = [(place.x - rect.left()) / rect.width(), (rect.bottom() - place.y) / rect.height()];
        [0, 1].map(|axis| {
            (1e3 * (low[axis] + f64::from(shares[axis]) * (high[axis] - low[axis]))).round() / 1e3
        })
    }

    fn nearest(self, rect: Rect, points: &[[f64; 2]], mouse: Pos2) -> Option<usize> {
        let distances = points.iter().map(|&point| self.place(rect, point).distance(mouse)).enumerate();
        distances.filter(|it| it.1 <= REACH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
    }
}
