//! Rules for the steps.

use crate::formats::deck::findings::Report;
use crate::formats::deck::job::Job;

pub fn increments_can_be_cut(job: &Job, report: &mut Report) {
    let procedures = job.steps.iter().filter_map(|step| step.general_procedure());
    for procedure in procedures.filter(|it| it.switch("DIRECT") == Some(true)) {
        let problem = "under DIRECT, the job ends if the material asks for a smaller increment";
        report.warning(&procedure.place, problem);
    }
}

pub fn steady_state_gets_no_loss_modulus(job: &Job, report: &mut Report) {
    for procedure in job.deck.all("STEADYSTATEDYNAMICS") {
        let note =
            "our materials are elastic in this step: they give no loss modulus, and so no damping";
        report.note(&procedure.place, note);
    }
}
