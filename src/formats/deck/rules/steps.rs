//! Rules for the steps.

use crate::formats::deck::findings::Report;
use crate::formats::deck::job::Job;

pub fn increments_can_be_cut(job: &Job, report: &mut Report) {
    let direct = job.steps.iter().filter(|step| step.is_direct());
    for procedure in direct.filter_map(|step| step.general_procedure()) {
        let problem = "under DIRECT, the job ends if the material asks for a smaller increment";
        report.warning(&procedure.place, problem);
    }
}

/// ABAQUS keeps the increments of a `*VISCO` step fixed unless it has CETOL.
pub fn viscous_increments_can_be_cut(job: &Job, report: &mut Report) {
    let mut materials = job.materials_in_use();
    let Some(ours) = materials.find(|it| it.material.prepare().model.traits().rate_dependent)
    else {
        return;
    };
    for procedure in job.deck.all("VISCO").filter(|it| !it.has("CETOL")) {
        let message = format_args!(
            "without CETOL the increments are fixed, and the job ends if material {} asks for a \
             smaller one; give CETOL, or set the environment variable PHASEMAT_INCREMENTS=fixed",
            ours.name
        );
        report.warning(&procedure.place, message);
    }
}

pub fn steady_state_gets_no_loss_modulus(job: &Job, report: &mut Report) {
    for procedure in job.deck.all("STEADYSTATEDYNAMICS") {
        let note =
            "our materials are elastic in this step: they give no loss modulus, and so no damping";
        report.note(&procedure.place, note);
    }
}
