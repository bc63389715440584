package org.rankwise.cli;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rankwise.core.problem.DescribedPrior;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.model.Term;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.SidePrior;
import org.rankwise.prior.Sides;

class ArchitectureTest {
  private static final int MOST_KIND_USERS = 8;
  private static final String[] ENGINES = {
    "org.rankwise.mcmc..", "org.rankwise.variational..", "org.rankwise.mode.."
  };

  /** Tests are told by their folder or jar, wherever the build puts it. */
  private static final Pattern TEST_OUTPUT = Pattern.compile(".*(/test-classes/|-tests[.]jar!).*");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.matches(TEST_OUTPUT))
          .importPackages("org.rankwise");

  private static final DescribedPredicate<JavaClass> CONCRETE_PART =
      JavaClass.Predicates.belongToAnyOf(Priors.class, Likelihoods.class, Sides.class)
          .or(
              DescribedPredicate.describe(
                  "implement a prior or a likelihood",
                  type ->
                      !type.isInterface()
                          && Stream.of(Prior.class, SidePrior.class, Likelihood.class)
                              .anyMatch(type::isAssignableTo)));

  @Test
  void noPackagesDependOnEachOtherInACycle() {
    assertThat(CLASSES)
        .extracting(JavaClass::getSimpleName)
        .contains("Table", "Mcmc", "Recipe", "InputFile")
        .doesNotContain("ArchitectureTest", "PosteriorModeTest");
    slices().matching("org.rankwise.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theLibraryNeitherPrintsNorExits() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideOutsideOfPackages("..cli..", "..examples..")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(CLASSES);
  }

  @Test
  void fewClassesAskForTheKindOfATerm() {
    assertThat(kindUsers(CLASSES))
        .contains(Term.class.getName())
        .hasSizeLessThanOrEqualTo(MOST_KIND_USERS);
  }

  @Test
  void everyWayOfAskingForAKindIsCounted() {
    List<Class<?>> planted = List.of(CallsKind.class, RefersToKind.class, NamesKind.class);
    for (Class<?> type : planted) {
      assertThat(kindUsers(new ClassFileImporter().importClasses(type)))
          .as(type.getSimpleName())
          .containsExactly(ArchitectureTest.class.getName());
    }
  }

  @Test
  void enginesNameNoConcretePriorOrLikelihood() {
    namesNoConcretePart(ENGINES).check(CLASSES);
  }

  @Test
  void everyWayOfNamingAConcretePartIsCaught() {
    List<Class<?>> planted =
        List.of(NamesPriors.class, NamesLikelihoods.class, NamesSides.class, TestsForAPrior.class);
    for (Class<?> type : planted) {
      JavaClasses classes = new ClassFileImporter().importClasses(type);
      assertThat(namesNoConcretePart("org.rankwise.cli").evaluate(classes).hasViolation())
          .as(type.getSimpleName())
          .isTrue();
    }
  }

  private static ArchRule namesNoConcretePart(String... packages) {
    return ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage(packages)
        .should()
        .dependOnClassesThat(CONCRETE_PART);
  }

  /** Returns the top-level classes that name Term.Kind or use a member that gives one. */
  private static Set<String> kindUsers(JavaClasses classes) {
    return classes.stream()
        .filter(ArchitectureTest::usesKind)
        .map(type -> type.getName().replaceFirst("[$].*", ""))
        .collect(Collectors.toSet());
  }

  private static boolean usesKind(JavaClass type) {
    return type.getDirectDependenciesFromSelf().stream()
            .anyMatch(
                use -> use.getTargetClass().getBaseComponentType().isEquivalentTo(Term.Kind.class))
        || type.getCodeUnitAccessesFromSelf().stream()
            .anyMatch(use -> use.getTarget().getRawReturnType().isEquivalentTo(Term.Kind.class));
  }

  private record CallsKind(Term term) {
    Object ask() {
      return term.kind();
    }
  }

  private record RefersToKind() {
    Function<Term, Object> ask() {
      return Term::kind;
    }
  }

  private record NamesKind() {
    Object ask() {
      return Term.Kind.LOW_RANK;
    }
  }

  private record NamesPriors() {
    Prior make() {
      return Priors.normal();
    }
  }

  private record NamesLikelihoods() {
    Likelihood make() {
      return Likelihoods.poisson();
    }
  }

  private record NamesSides() {
    SidePrior make() {
      return Sides.normal();
    }
  }

  private record TestsForAPrior(Prior prior) {
    boolean ask() {
      return prior instanceof DescribedPrior;
    }
  }
}
