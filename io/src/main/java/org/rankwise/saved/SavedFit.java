package org.rankwise.saved;

import com.fasterxml.jackson.core.JacksonException;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Fit;
import org.rankwise.input.PredictorEncoding;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.output.AtomicFile;
import org.rankwise.result.DrawFit;
import org.rankwise.text.FailureText;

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
  /** The file's name in a folder of results. */
  public static final String FILE_NAME = "fit.rankwise";

  private final FitFormat.Content content;

  private SavedFit(FitFormat.Content content) {
    this.content = content;
  }

  /** Prepares a fit of any of Rankwise's engines for saving. */
  public static SavedFit of(Fit fit) {
    DrawFit draws = DrawFit.of(fit);
    return new SavedFit(new FitFormat.Content(draws, null, KeptDraws.of(draws).notes()));
  }

  /**
   * Opens a file, or the {@link #FILE_NAME} in a folder.
   *
   * @throws BadInputException if it is unreadable, damaged, or from a newer release
   */
  public static SavedFit open(Path place) {
    return read(place, null);
  }

  /** As {@link #open(Path)}, for a fit with a likelihood of your own, which no file can hold. */
  public static SavedFit open(Path place, Likelihood own) {
    return read(place, own);
  }

  /** Adds how a file's columns became the predictors, so that new rows can be read alike. */
  public SavedFit withEncoding(PredictorEncoding encoding) {
    return new SavedFit(new FitFormat.Content(content.fit(), encoding, content.notes()));
  }

  /** Writes the file, which appears whole or not at all. Many draws are thinned evenly. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, out -> FitFormat.write(content, KeptDraws.of(content.fit()), out));
  }

  /** Returns the fit. Once opened, its model's priors are mere descriptions that no engine runs. */
  public Fit fit() {
    return content.fit();
  }

  /** Returns how a file's columns became the predictors, if that was given. */
  public Optional<PredictorEncoding> encoding() {
    return Optional.ofNullable(content.encoding());
  }

  /** Returns sentences for the user on what the file leaves out, such as thinned draws. */
  public List<String> notes() {
    return content.notes();
  }

  private static SavedFit read(Path place, @Nullable Likelihood own) {
    Path file = Files.isDirectory(place) ? place.resolve(FILE_NAME) : place;
    try (ArchiveReader archive = new ArchiveReader(file)) {
      return new SavedFit(FitFormat.read(archive, own));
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
