package org.rankwise.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.hex;
import static org.apache.spark.sql.functions.to_json;
import static org.apache.spark.sql.functions.unix_micros;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.rankwise.data.BadInputException;

/** Reads a column of any type as opaque labels. */
final class Ids {
  /** Text and whole numbers of any width match one another: 7, 7L and "7" are one id. */
  private static final String PLAIN = "text or whole numbers";

  private static final Set<DataType> WHOLE =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private Ids() {}

  /** Returns a column's type, or refuses and lists the columns that there are. */
  static DataType typeOf(StructType schema, String name) {
    List<StructField> found =
        Stream.of(schema.fields()).filter(field -> field.name().equals(name)).toList();
    if (found.size() != 1) {
      throw new BadInputException(
          "The DataFrame needs one column named '"
              + name
              + "', but its columns are "
              + Arrays.toString(schema.fieldNames())
              + ". Rename one, or call setRowCol, setColumnCol or setValueCol.");
    }
    return found.get(0).dataType();
  }

  /** Returns the column of this name, which may hold dots or spaces. */
  static Column named(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  /** Describes a column's type so that ids of equal kinds can be compared as {@link #text}. */
  static String kind(StructType schema, String name) {
    DataType type = typeOf(schema, name);
    return type instanceof StringType || WHOLE.contains(type)
        ? PLAIN
        : currentKind(type.catalogString());
  }

  /** Counts DECIMAL(n,0) as whole numbers, also in a saved model that records the type itself. */
  static String currentKind(String kind) {
    return kind.matches("decimal\\(\\d+,0\\)") ? PLAIN : kind;
  }

  /** Returns text that is equal for equal ids and differs for different ones. */
  static Column text(StructType schema, String name) {
    DataType type = typeOf(schema, name);
    Column id = named(name);
    if (type instanceof BinaryType) {
      return hex(id);
    }
    if (type instanceof StructType || type instanceof ArrayType || type instanceof MapType) {
      return to_json(id);
    }
    // A timestamp's usual text depends on the session's time zone.
    return (type instanceof TimestampType ? unix_micros(id) : id).cast(DataTypes.StringType);
  }
}
