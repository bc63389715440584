package org.rankwise.saved;

import com.fasterxml.jackson.core.JacksonException;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.zip.ZipException;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Lazy;
import org.rankwise.core.transposed.TransposedFit;
import org.rankwise.data.BadInputException;
import org.rankwise.dataset.PredictorEncoding;
import org.rankwise.debiased.DebiasedFit;
import org.rankwise.fit.Fit;
import org.rankwise.input.tables.Encoding;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.output.AtomicFile;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.text.FailureText;

/**
 * A fit with what is needed to predict from it later, in one file that every later release opens.
 * The file holds the data that were fitted. Immutable.
 *
 * <pre>{@code
 * SavedFit.of(fit).save(file);
 * Fit again = SavedFit.open(file).fit();
 * }</pre>
 */
public final class SavedFit {

  private final FitFormat.Content content;

  private final Supplier<KeptDraws> kept;

  private SavedFit(FitFormat.Content content) {
    this(content, new Lazy<>(() -> KeptDraws.ofOpened(content.fit())));
  }

  private SavedFit(FitFormat.Content content, Supplier<KeptDraws> kept) {
    this.content = content;
    this.kept = kept;
  }

  /** Prepares a fit of any of Rankwise's engines for saving. */
  public static SavedFit of(Fit fit) {
    DrawFit draws = DrawFit.of(TransposedFit.beneath(fit));
    KeptDraws kept = KeptDraws.of(draws);
    List<String> notes = new ArrayList<>(kept.notes());
    if (fit instanceof DebiasedFit) {
      notes.add(
          "The saved fit has the debiased estimate without its intervals, so its predictions have none. Take those from the fit itself: on the command line, imputed.csv and cells.csv.");
    }
    return new SavedFit(
        new FitFormat.Content(draws, null, List.copyOf(notes), fit instanceof TransposedFit),
        () -> kept);
  }

  /**
   * Opens a file, or the {@code fit.rankwise} in a folder of results.
   *
   * @throws BadInputException if it is unreadable, damaged, or from a newer release
   */
  public static SavedFit open(Path place) {
    return new SavedFit(read(place, archive -> FitFormat.read(archive, null)));
  }

  /** As {@link #open(Path)}, for a fit with a likelihood of your own, which no file can hold. */
  public static SavedFit open(Path place, Likelihood own) {
    return new SavedFit(read(place, archive -> FitFormat.read(archive, own)));
  }

  /** Adds how a file's columns became the predictors, so that new rows can be read alike. */
  public SavedFit withEncoding(PredictorEncoding encoding) {
    return new SavedFit(
        new FitFormat.Content(
            content.fit(), Encoding.of(encoding), content.notes(), content.transposed()),
        kept);
  }

  /** Writes the file, which appears whole or not at all. Many draws are thinned evenly. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, out -> FitFormat.write(content, kept.get(), out));
  }

  /** Returns the fit. Once opened, any prior that is not built in is a mere description. */
  public Fit fit() {
    return content.transposed() ? new TransposedFit(content.fit()) : content.fit();
  }

  /** Returns how a file's columns became the predictors, if that was given. */
  public Optional<PredictorEncoding> encoding() {
    return Optional.ofNullable(content.encoding());
  }

  /** Returns sentences for the user on what the file leaves out, such as draws or intervals. */
  public List<String> notes() {
    return content.notes();
  }

  FitFormat.Content content() {
    return content;
  }

  /** Makes something of an open file. */
  interface Parser<T> {
    T parse(ArchiveReader archive) throws IOException;
  }

  static <T> T read(Path place, Parser<T> parser) {
    Path file = Files.isDirectory(place) ? place.resolve(ResultFolder.SAVED_FIT) : place;
    try (ArchiveReader archive = new ArchiveReader(file)) {
      return parser.parse(archive);
    } catch (Unusable failure) {
      throw refusal(file, failure, failure);
    } catch (BadInputException inconsistent) {
      throw refusal(
          file, Unusable.damaged(String.valueOf(inconsistent.getMessage())), inconsistent);
    } catch (JacksonException | CharConversionException failure) {
      throw refusal(file, Unusable.damaged("the manifest is not JSON"), failure);
    } catch (ZipException | EOFException | IllegalArgumentException failure) {
      throw refusal(file, Unusable.damaged("it is not a whole zip file"), failure);
    } catch (IOException failure) {
      throw refusal(file, new Unusable(FailureText.of(failure) + "."), failure);
    }
  }

  private static BadInputException refusal(Path file, Unusable reason, Exception cause) {
    return new BadInputException(
        "Cannot open the saved fit " + file + ": " + reason.getMessage(), cause);
  }
}
