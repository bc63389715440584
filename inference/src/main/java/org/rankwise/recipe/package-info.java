/**
 * Named point estimators, each with its tuning rule.
 *
 * <p>The MAP engine runs soft-impute, hard-impute, penalised likelihood, BIDIFAC, aRRR, two-step
 * completion, and nuclear-norm and robust regression. It also runs EVB and EV-BIDIFAC, which give
 * variational means. The sparse and layered regressions and the adaptive nuclear norm take only a
 * model's data and have their own solvers; of those, only rrr, srrr and varying are posterior
 * modes. The debiased estimator is none either.
 */
@NullMarked
package org.rankwise.recipe;

import org.jspecify.annotations.NullMarked;
