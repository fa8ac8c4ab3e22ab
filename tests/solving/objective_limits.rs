//! The setting `limit`, against the part of the enumerated front that is within it.

use counterpoint::check::{Verdict, check};
use counterpoint::present::summary;
use counterpoint::{
    Cancel, Error, Front, Method, Model, Run, Settings, Status, certify, diagnose, merge, solve, split,
};
use fastrand::Rng;

use crate::brute::Oracle;
use crate::front_gap::{assert_gap_holds, reloaded};
use crate::{many, mixed, models, settings, values};

fn limited(method: Method, limit: &str) -> Settings {
    let mut settings = settings(method);
    settings.set("limit", limit).unwrap();
    settings
}

/// By the search of `check`, and by a certificate.
fn assert_verified(model: &Model, front: &Front, seed: u64) {
    let (front, findings, cancel) = (reloaded(model, front), &mut String::new(), Cancel::new());
    let verdict = check(model, &front, Some(settings(Method::Single)), &cancel, findings).unwrap();
    let to = certify::Destinations::default();
    let verdict = verdict.max(certify::certify(model, &front, &Settings::default(), to, &cancel, findings).unwrap());
    assert!(verdict == Verdict::Ok && findings.contains(" for f"), "seed {seed}: {findings}");
}

#[test]
fn the_front_is_the_part_within_the_limits() {
    let mut shortened = 0;
    for seed in 0..600 {
        let (model, random) = (models::small(seed), &mut Rng::with_seed(seed));
        let mut oracle = Oracle::new(&model);
        let Some(&middle) = random.choice(&oracle.front) else { continue };
        let (signs, whole) = ([0, 1].map(|k| model.objectives()[k].sense.sign()), oracle.front.len());
        // One limit is an outcome's own value as it prints, and the other a share.
        let (k, percent) = (random.usize(..2), random.u32(..90));
        let value: f64 = format!("{:.9}", oracle.values(middle)[k]).parse().unwrap();
        let best = oracle.values(oracle.front[if k == 0 { whole - 1 } else { 0 }])[1 - k];
        let mut worst = [signs[k] * value; 2];
        worst[1 - k] = signs[1 - k] * best + f64::from(percent) / 100.0 * best.abs();
        let is_within = |outcome: &[i128; 2]| (0..2).all(|k| signs[k] * oracle.values(*outcome)[k] <= worst[k] + 1e-9);
        oracle.front = oracle.front.iter().copied().filter(is_within).collect();
        shortened += usize::from((1..whole).contains(&oracle.front.len()));

        let text = format!("f{}={value}, {} = +{percent}%", k + 1, 2 - k);
        let mut settings = limited([Method::Triangles, Method::Epsilon, Method::Chebyshev][seed as usize % 3], &text);
        let front = solve(&model, &settings).unwrap();
        oracle.assert_complete(&front, seed);
        if seed % 10 == 0 {
            assert_verified(&model, &front, seed);
        }
        settings.node_limit = Some(10 + seed % 10);
        let part = reloaded(&model, &solve(&model, &settings).unwrap());
        settings.node_limit = None;
        let resumed = Run::new(&model, &settings).resume(&part).solve().unwrap();
        if part.limits() == front.limits() {
            oracle.assert_honest(&part, seed);
            assert_gap_holds(&model, &oracle, &part, seed);
            oracle.assert_complete(&resumed, seed);
        } else {
            assert!(part.outcomes.is_empty() || part.message.unwrap().contains("not proven best"), "seed {seed}");
        }
    }
    assert!(shortened > 100);
}

#[test]
fn a_segment_is_cut_at_the_limit() {
    for seed in 0..300 {
        let mut model = mixed::model(seed);
        let whole = solve(&model, &Settings::default()).unwrap();
        let Some(segment) = whole.segments.get(whole.segments.len() / 2) else { continue };
        let worst = (segment.from[0] + segment.to[0]) / 2.0;
        let front = solve(&model, &limited(Method::Triangles, &format!("f1={worst}"))).unwrap();
        assert!((front.segments.last().unwrap().to[0] - worst).abs() < 1e-7, "seed {seed}");
        assert_eq!(front.warm_start.rows.len(), model.rows().len());
        let costs = Vec::from_iter(model.objectives()[0].costs.iter().copied().enumerate());
        model.add_row("", f64::NEG_INFINITY, worst, &costs).unwrap();
        mixed::assert_complete(&model, &front, seed);
    }
}

#[test]
fn more_objectives_are_limited_and_shared_out() {
    for seed in 0..150 {
        let mut oracle = many::oracle::Oracle::draw(seed);
        let Some(middle) = oracle.front.get(oracle.front.len() / 2).filter(|_| oracle.front.len() < 60) else {
            continue;
        };
        let (most, worst) = (middle[2], oracle.signed(&oracle.minimised(middle))[2]);
        oracle.front.retain(|outcome| outcome[2] <= most);
        let (model, mut settings) = (&oracle.model, limited(Method::Triangles, &format!("3={worst}")));
        settings.node_limit = Some(seed % 5);
        let mut fronts = vec![solve(model, &settings).unwrap()];
        settings.node_limit = None;
        for (job, region) in split(model, &fronts[0], None, 3).unwrap() {
            fronts.push(Run::new(model, &settings).resume(&reloaded(model, &job)).within(&region).solve().unwrap());
        }
        let merged = merge(model, &Vec::from_iter(&fronts)).unwrap();
        oracle.assert_complete(&merged, seed);
        assert_eq!(merged.limits()[0].worst, worst);
    }
}

#[test]
fn a_front_says_what_it_is_the_front_of() {
    let (model, cancel) = (models::textbook(), Cancel::new());
    let front = solve(&model, &limited(Method::Triangles, "f2=-6,f1=+40%")).unwrap();
    assert_eq!(values(&front), [[-10.0, -6.0], [-7.0, -7.0]]);
    assert_eq!(summary::status(&front), "The front is complete for f1 <= -6.6 and f2 <= -6: 2 outcomes.");
    let refusal = Run::new(&model, &Settings::default()).resume(&front).solve().unwrap_err();
    assert!(matches!(&refusal, Error::Mismatch(cause) if cause.contains("with the limit f1=+40%,f2=-6,")), "{refusal}");
    let whole = solve(&model, &Settings::default()).unwrap();
    assert!(Run::new(&model, &limited(Method::Triangles, "f1=0")).resume(&whole).solve().is_err());
    assert!(merge(&model, &[&whole, &front]).is_err());

    let settings = limited(Method::Triangles, "f1=-12");
    let none = solve(&model, &settings).unwrap();
    assert_eq!(
        (none.status, summary::status(&none)),
        (Status::Infeasible, "The model is infeasible for f1 <= -12.".into())
    );
    assert_eq!(diagnose(&model, &none, &settings, &cancel), None);
}

#[test]
fn a_share_of_a_plan_that_is_not_proven_best_says_so_after_a_resume_and_a_merge() {
    let (model, mut settings) = (models::knapsack(3, 40, 3), limited(Method::Triangles, "1=+2%"));
    assert_eq!(solve(&model, &settings).unwrap().message, None);
    settings.node_limit = Some(8);
    let part = reloaded(&model, &solve(&model, &settings).unwrap());
    settings.node_limit = None;
    let resumed = Run::new(&model, &settings).resume(&part).solve().unwrap();
    assert_eq!((part.status, resumed.status), (Status::NodeLimit, Status::Complete));
    for front in [&part, &resumed, &merge(&model, &[&part, &resumed]).unwrap()] {
        assert!(front.limits()[0].unproven);
        assert_eq!(front.message.as_deref(), Some("the limit on f1 is set from a plan that is not proven best"));
    }
}

#[test]
fn an_infeasible_model_stays_so_when_a_run_with_a_share_resumes() {
    let (mut model, settings) = (models::textbook(), limited(Method::Triangles, "f1=+20%"));
    model.add_row("", 99.0, 99.0, &[(0, 1.0)]).unwrap();
    let none = reloaded(&model, &solve(&model, &settings).unwrap());
    assert_eq!(Run::new(&model, &settings).resume(&none).solve().unwrap().status, Status::Infeasible);
}

#[test]
fn a_bad_limit_is_named() {
    for text in ["cost", "cost=", "cost=low", "cost=nan", "cost=inf", "cost=%", "cost=1,"] {
        let refusal = Settings::default().set("limit", text).unwrap_err().to_string();
        assert!(refusal.starts_with("limit must be objectives with their worst values"), "{refusal}");
    }
    let causes = [("cost=1", "the model has f1, f2"), ("f1=1,1=2", "a limit already"), ("f1=-5%", "must be positive")];
    for (text, cause) in causes {
        let refusal = solve(&models::textbook(), &limited(Method::Triangles, text)).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert_eq!(limited(Method::Triangles, "flow(a,b) = 7%, 2=4e5").get("limit").unwrap(), "flow(a,b)=+7%,2=400000");
    assert_eq!(limited(Method::Triangles, "none"), Settings::default());
}
