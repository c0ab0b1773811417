using System.Numerics;
using System.Runtime.CompilerServices;
using Parquet.Schema;
using RidePricing.Core;
using RidePricing.Trips.Rows;
using RidePricing.Trips.Values;

namespace RidePricing.Trips.Columnar;

/// <summary>A column that is decoded only where it is asked for. Lists, maps and other types that no trip needs read as empty.</summary>
internal class ParquetColumn
{
    private delegate int Speller<in T>(T value, Span<byte> text);

    public static ParquetColumn Of(ParquetFile file, Field field)
    {
        if (field is not DataField { MaxRepetitionLevel: 0 } data || data.SchemaElement?.LogicalType?.UNKNOWN is not null)
        {
            return new();
        }

        var isUtc = data.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC ?? false;
        var ticksPerUnit = (data as TimeDataField)?.Precision switch { null => 0, TimeUnitPrecision.Millis => 10_000, TimeUnitPrecision.Micros => 10, _ => 0.01 };
        return As<DateTime>((value, text) => CellText.Moment(value, isUtc, text)) ?? As<DateOnly>(CellText.Date)
            ?? As<ReadOnlyMemory<char>>((value, text) => CellText.Words(value.Span, text))
            ?? As<ReadOnlyMemory<byte>>((value, text) => value.Span.TryCopyTo(text) ? value.Length : 0)
            ?? Number<double>() ?? Number<float>() ?? Number<decimal>() ?? Number<long>() ?? Number<int>() ?? Number<short>() ?? Number<sbyte>()
            ?? Number<ulong>() ?? Number<uint>() ?? Number<ushort>() ?? Number<byte>() ?? new();

        ParquetColumn? As<T>(Speller<T> spell)
            where T : struct => data.ClrType == typeof(T) ? new Typed<T>(file, data, spell) : null;

        ParquetColumn? Number<T>()
            where T : struct, INumber<T> =>
            As<T>(ticksPerUnit == 0 ? CellText.Number : (value, text) => CellText.Length(new((long)(double.CreateTruncating(value) * ticksPerUnit)), text));
    }

    /// <summary>The text in a row, counted from 0. Rows must be asked for in order.</summary>
    public virtual ReadOnlySpan<byte> At(long row) => [];

    private sealed class Typed<T>(ParquetFile file, DataField field, Speller<T> spell) : ParquetColumn
        where T : struct
    {
        /// <summary>Enough to make up for decoding the dictionary again.</summary>
        private const int BatchRows = 1 << 16;

        private readonly byte[] _text = new byte[CellText.MostBytes];
        private IEnumerator<Page>? _pages;
        private Page? _dictionary;
        private T[] _values = [];

        /// <summary>For each row of the batch, its place among the values, or -1 for a null.</summary>
        private int[] _places = [];
        private int _group = -1;
        private long _from, _to, _heldBytes, _spelledRow = -1;
        private int _length;

        public override ReadOnlySpan<byte> At(long row)
        {
            if (row != _spelledRow)
            {
                if (row >= _to)
                {
                    LoadOrRefuse(row);
                }

                var place = _places[row - _from];
                (_spelledRow, _length) = (row, place < 0 ? 0 : spell(_values[place], _text));
            }

            return FieldText.Trim(_text.AsSpan(0, _length));
        }

        private void LoadOrRefuse(long row)
        {
            try
            {
                Load(row);
            }
            catch (Exception error) when (ReadFaults.IsDamage(error))
            {
                throw new InputException($"The Parquet file is damaged in the column {Wording.Quote(field.Name)}, or encodes it in a way that cannot be read. Download or save it again.", file.Name);
            }
        }

        private void Load(long row)
        {
            var batch = NextBatch(row);
            var count = checked((int)(_to - _from));
            var bytes = batch.Sum(page => page.UnpackedBytes + page.End - page.Start + ((long)page.Values * (Unsafe.SizeOf<T>() + sizeof(int))));
            (file.HeldBytes, _heldBytes) = (file.HeldBytes - _heldBytes + bytes, bytes);
            if (file.HeldBytes > ImportLimits.ParquetPageBytes)
            {
                throw new InputException($"Unpacked, the pages that hold one row pass the limit of {ImportLimits.ParquetPageBytes >> 30} GB. Save the file with smaller row groups.", file.Name);
            }

            if (count > _values.Length)
            {
                (_values, _places) = (new T[count], new int[count]);
            }

            file.Decode(field, _group, batch, _values.AsMemory(0, count), _places.AsMemory(0, count));
            for (int i = 0, next = 0; i < count; i++)
            {
                _places[i] = _places[i] == 0 ? -1 : next++;
            }
        }

        /// <summary>The dictionary, the page that holds a row, and a few more of its row group.</summary>
        private List<Page> NextBatch(long row)
        {
            List<Page> batch = [];
            for (_from = _to; batch.Count == 0 || _to - _from < BatchRows;)
            {
                if (_pages is null || !_pages.MoveNext())
                {
                    if (batch.Count > 0)
                    {
                        break;
                    }

                    (_pages, _dictionary) = (file.PagesOf(field, ++_group).GetEnumerator(), null);
                }
                else if (_pages.Current.IsDictionary)
                {
                    _dictionary = _pages.Current;
                }
                else if ((_to += _pages.Current.Values) <= row)
                {
                    _from = _to;
                }
                else
                {
                    batch.Add(_pages.Current);
                }
            }

            return _dictionary is { } dictionary ? [dictionary, .. batch] : batch;
        }
    }
}
