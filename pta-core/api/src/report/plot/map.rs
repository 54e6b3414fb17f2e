//! Arrival time over two parameters as a coloured map, and over one as a curve.

use super::axis::Axis;
use super::chart::{Chart, Key, PROVEN, Paint, RIGHT, TOP, upright_title};
use super::plane::{Corner, dims};
use super::set::canonical;
use super::svg::{Anchor, INK, Spot, width_of};
use super::view::View;
use crate::geometry::{Dim, Floor, LinearConstraint, Region, Zone};
use crate::number::Number;
use crate::report::{ArrivalTime, Measure, Valuation};

/// From early to late, ever darker, so that the order shows in grey too.
const COLOURS: [[u8; 3]; 5] =
    [[250, 232, 96], [116, 204, 108], [38, 152, 142], [56, 92, 142], [66, 24, 96]];
/// The most stars that mark the optimum.
const MAX_STARS: usize = 50;
/// Between more pieces than this, white seams would wash out the colours.
const MAX_SEAMS: usize = 60;

const BEST: Paint<'static> = Paint { area: "#dcefd9", line: "#2c8a3d" };

/// The time against the one parameter, perhaps above the `best` time.
pub(super) fn curve(
    time: &ArrivalTime,
    best: Option<&ArrivalTime>,
    view: &View,
    undecided: &Region,
) -> Chart {
    let after_start = LinearConstraint::at_least(dims()[1], &Number::ZERO);
    let undecided = &undecided.keep(&[after_start]);
    let name = if best.is_some() { "time".into() } else { time.measure().to_string() };
    let names: Vec<_> = time.params().chain([name.as_str()]).collect();
    let floors = [time].into_iter().chain(best).flat_map(ArrivalTime::floors);
    let mut chart =
        Chart::new(&names, view, &floors.map(|floor| &floor.zone).collect::<Vec<_>>(), undecided);
    if let Some(best) = best {
        let guaranteed = time.reached().region();
        let band =
            best.reached().region().intersection(&guaranteed.project(|dim| dim.index() == 0));
        for piece in band.difference(guaranteed).pieces() {
            let spots = chart.window.spots(piece);
            chart.piece(&spots, Paint { line: BEST.area, ..BEST });
        }
        line(&mut chart, best, BEST);
        chart.explain(Key::Line(BEST.line), &best.measure().to_string());
        chart.explain(Key::Line(PROVEN.line), &time.measure().to_string());
    }
    line(&mut chart, time, PROVEN);
    mark_optimum(&mut chart, time, undecided);
    chart
}

/// Where the time is not attained, the line is dashed.
fn line(chart: &mut Chart, time: &ArrivalTime, paint: Paint<'_>) {
    let floors = |attained| {
        let floors = time.floors().iter().filter(|floor| floor.attained == attained);
        Region::unreduced(2, floors.map(|floor| floor.zone.clone()))
    };
    let (held, lacking) = (floors(true), floors(false));
    for piece in lacking.pieces() {
        match chart.window.spots(piece)[..] {
            [a, b] => {
                chart.dashed(a, b, paint.line);
                chart.explain(Key::Unattained, "not attained");
            }
            [point] => chart.hollow(point, paint.line),
            _ => {}
        }
    }
    let mut border = chart.window.border(&lacking);
    border.ends.clear();
    border.lacking.clear();
    chart.border(border, paint.line);
    chart.set(&held, paint);
}

/// The time as a colour over the two parameters.
pub(super) fn map(arrival: &ArrivalTime, view: &View, undecided: &Region) -> Chart {
    let domain =
        |floor: &Floor| Zone::of_constraints(&dims(), &floor.domain).expect("it has a point");
    let domains: Vec<Zone> = arrival.floors().iter().map(domain).collect();
    let names: Vec<_> = arrival.params().collect();
    let mut chart = Chart::new(&names, view, &domains.iter().collect::<Vec<_>>(), undecided);

    let corners = domains.iter().map(|domain| chart.window.corners(domain));
    let mut shown: Vec<_> = arrival.floors().iter().zip(arrival.pieces()).zip(corners).collect();
    shown.retain(|(_, corners)| !corners.is_empty());
    shown.sort_by_key(|(_, corners)| std::cmp::Reverse(corners.len().min(3)));
    let times = shown.iter().flat_map(|((floor, _), all)| all.iter().map(|at| floor.height_at(at)));
    let (Some(low), Some(high)) = (times.clone().min(), times.max()) else { return chart };
    let high = if low == high { high + Number::ONE } else { high };
    let scale = Axis { low, high, pixels: [chart.bottom, TOP] };
    colour_bar(&mut chart, &scale, &arrival.measure().to_string());

    let mut border = chart.window.border(&canonical(&arrival.constraint()));
    border.ends.clear();
    let (areas, thin) = shown.split_at(shown.partition_point(|(_, corners)| corners.len() > 2));
    let mut labels = Vec::new();
    for (index, ((floor, piece), corners)) in areas.iter().enumerate() {
        let spots: Vec<Spot> = corners.iter().map(|at| chart.window.spot(at)).collect();
        let area = shading(&mut chart, floor, &scale, index);
        chart.piece(&spots, Paint { area: &area, line: &area });
        if areas.len() <= MAX_SEAMS {
            chart.sheet.polygon(&spots, r#"fill="none" stroke="white" stroke-opacity="0.6""#);
        }
        let middle: f64 = corners.iter().map(|at| scale.share(&floor.height_at(at))).sum();
        labels.push((spots, piece.time(), middle / corners.len() as f64 > 0.45));
    }
    let lacking = std::mem::take(&mut border.lacking);
    chart.border(border, INK);
    for (index, ((floor, _), corners)) in thin.iter().enumerate() {
        let spots: Vec<Spot> = corners.iter().map(|at| chart.window.spot(at)).collect();
        let line = shading(&mut chart, floor, &scale, areas.len() + index);
        chart.outline(&spots);
        chart.piece(&spots, Paint { area: &line, line: &line });
    }
    lacking.into_iter().for_each(|point| chart.hollow(point, INK));
    for (spots, text, is_dark) in labels.into_iter().filter(|(spots, text, _)| fits(text, spots)) {
        let style = if is_dark { r#"fill="white""# } else { "" };
        chart.sheet.text(Spot::centre(&spots), Anchor::Middle, &text, style);
    }
    mark_optimum(&mut chart, arrival, undecided);
    chart
}

/// Whether a text at the centre of a polygon stays inside it.
fn fits(text: &str, corners: &[Spot]) -> bool {
    let centre = Spot::centre(corners);
    let half = width_of(text) / 2.0;
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.into_iter().all(|(a, b)| {
        let (dx, dy) = (b.x - a.x, b.y - a.y);
        (dx * (centre.y - a.y) - dy * (centre.x - a.x)).abs() > dy.abs() * half + dx.abs() * 8.0
    })
}

/// The paint that gives each point of a floor the colour of its time.
fn shading(chart: &mut Chart, floor: &Floor, scale: &Axis, index: usize) -> String {
    let [x, y] = &chart.window.axes;
    let share = |x: &Number, y: &Number| scale.share(&floor.height_at(&[x.clone(), y.clone()]));
    let base = share(&x.low, &y.low);
    let right = (share(&x.high, &y.low) - base) / (x.pixels[1] - x.pixels[0]);
    let down = (share(&x.low, &y.high) - base) / (y.pixels[1] - y.pixels[0]);
    let steepness = right * right + down * down;
    if !(1e-12..1e6).contains(&steepness) {
        let corner = &chart.window.corners(&floor.zone.project(|dim| dim.index() < 2))[0];
        return colour(share(&corner[0], &corner[1]));
    }
    let origin = Spot::new(x.pixels[0], y.pixels[0]);
    let [from, to] =
        [-base, 1.0 - base].map(|by| origin.moved(right * by / steepness, down * by / steepness));
    gradient(chart, &format!("time{index}"), from, to)
}

fn gradient(chart: &mut Chart, id: &str, from: Spot, to: Spot) -> String {
    let stops = (0..COLOURS.len()).map(|stop| stop as f64 / (COLOURS.len() - 1) as f64);
    let stops: String =
        stops.map(|at| format!(r#"<stop offset="{at}" stop-color="{}"/>"#, colour(at))).collect();
    chart.sheet.markup(format_args!(
        "<linearGradient id=\"{id}\" gradientUnits=\"userSpaceOnUse\" \
         x1=\"{:.3}\" y1=\"{:.3}\" x2=\"{:.3}\" y2=\"{:.3}\">{stops}</linearGradient>",
        from.x, from.y, to.x, to.y
    ));
    format!("url(#{id})")
}

fn colour(share: f64) -> String {
    let place = share.clamp(0.0, 1.0) * (COLOURS.len() - 1) as f64;
    let below = (place as usize).min(COLOURS.len() - 2);
    let [r, g, b] = [0, 1, 2].map(|channel| {
        let [from, to] = [below, below + 1].map(|stop| f64::from(COLOURS[stop][channel]));
        (from + (to - from) * (place - below as f64)).round() as u8
    });
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn colour_bar(chart: &mut Chart, scale: &Axis, name: &str) {
    let left = RIGHT + 22.0;
    let bottom = chart.bottom;
    let paint = gradient(chart, "scale", Spot::new(left, bottom), Spot::new(left, TOP));
    chart.sheet.rectangle(Spot::new(left, TOP), 14.0, bottom - TOP, &format!(r#"fill="{paint}""#));
    let ticks = scale.ticks(name, 8);
    for (y, label) in &ticks.marks {
        let at = Spot::new(left + 14.0, *y);
        chart.sheet.line(at, at.moved(4.0, 0.0), &format!(r#"stroke="{INK}""#));
        chart.sheet.text(at.moved(7.0, 0.0), Anchor::Start, label, "");
    }
    upright_title(
        &mut chart.sheet,
        Spot::new(left + 33.0 + ticks.width(), (TOP + bottom) / 2.0),
        &ticks.title,
    );
}

/// Puts a star on each part of the closure where the time is least.
fn mark_optimum(chart: &mut Chart, arrival: &ArrivalTime, undecided: &Region) {
    let Some((optimum, least)) =
        arrival.optimum().and_then(|optimum| Some((optimum.to_string(), optimum.value()?.into())))
    else {
        return;
    };
    let level = LinearConstraint::fixing(Dim::new(arrival.params().len()), &least);
    let lowest = arrival.floors()[0].lowest();
    let best = arrival.floors().iter().take_while(|floor| floor.lowest() == lowest);
    let best = best.filter_map(|floor| floor.zone.closure().keep([&level]));
    let best = Region::of(2, best.take(MAX_STARS).map(|zone| zone.project(|dim| dim.index() < 2)));
    let parts: Vec<Vec<Corner>> = best.pieces().map(|part| chart.window.corners(part)).collect();
    for corners in parts.iter().filter(|corners| !corners.is_empty()) {
        let spots: Vec<Spot> = corners.iter().map(|at| chart.window.spot(at)).collect();
        if spots.len() > 1 {
            chart.sheet.polygon(&spots, r##"fill="none" stroke="#e5322d" stroke-width="2""##);
        }
        chart.star(Spot::centre(&spots));
    }
    let place = match &parts[..] {
        [only] if only.len() == 1 && lowest.is_attained() => {
            let values = only[0].iter().map(Number::to_rational);
            format!(" at {}", arrival.params().zip(values).collect::<Valuation>())
        }
        _ => String::new(),
    };
    let name = if arrival.measure() == Measure::Arrival {
        "time".into()
    } else {
        arrival.measure().to_string()
    };
    let proven = if undecided.is_empty() { "" } else { "proven " };
    chart.explain(Key::Best, &format!("least {proven}{name} {optimum}{place}"));
}
