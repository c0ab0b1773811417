using ParquetSharp;
using RidePricing.Core;
using RidePricing.Trips.Rows;

namespace RidePricing.Trips.Columnar;

/// <summary>A column that is decoded only where it is asked for. Lists, maps and other types that no trip needs read as empty.</summary>
internal class ParquetColumn : IDisposable
{
    public ClockDoubt Doubt { get; private init; }

    public static ParquetColumn Of(ParquetFile file, ParquetField field)
    {
        if (field.Column < 0)
        {
            return new();
        }

        var column = file.Describe(field.Column);
        using var type = column.LogicalType;
        var doubt = column.PhysicalType == PhysicalType.Int96 ? ClockDoubt.Int96
            : type is TimestampLogicalType { IsFromConvertedType: true } ? ClockDoubt.OldTimestamp
            : ClockDoubt.None;
        return column.PhysicalType switch
        {
            PhysicalType.Boolean => As<bool>((value, _) => value ? "true"u8 : "false"u8),
            PhysicalType.Int32 => As(ParquetText.OfInt32(type)),
            PhysicalType.Int64 => As(ParquetText.OfInt64(type, field.LengthUnit)),
            PhysicalType.Int96 => As<Int96>(ParquetText.OfInt96),
            PhysicalType.Float => As<float>((value, text) => text[..CellText.Number(value, text)]),
            PhysicalType.Double => As<double>((value, text) => text[..CellText.Number(value, text)]),
            PhysicalType.ByteArray => As(ParquetText.OfBytes(type)),
            PhysicalType.FixedLenByteArray => As(ParquetText.OfFixedBytes(type, column.TypeLength)),
            _ => new(),
        };

        ParquetColumn As<T>(Speller<T> spell)
            where T : unmanaged => new Typed<T>(file, field, column.MaxDefinitionLevel > 0, spell) { Doubt = doubt };
    }

    /// <summary>The text in a row, counted from 0. Rows must be asked for in order.</summary>
    public virtual ReadOnlySpan<byte> At(long row) => [];

    public virtual void Dispose()
    {
    }

    private sealed class Typed<T>(ParquetFile file, ParquetField field, bool hasNulls, Speller<T> spell) : ParquetColumn
        where T : unmanaged
    {
        private const short BatchRows = 2048;

        private readonly byte[] _text = new byte[CellText.MostBytes];

        /// <summary>Text points into Arrow's page, which lasts until the next batch is read.</summary>
        private T[] _values = [];

        /// <summary>For each row of the batch, its place among the values, or -1 for a null.</summary>
        private short[] _places = [];
        private RowGroupReader? _rowGroup;
        private ColumnReader<T>? _reader;
        private int _group = -1;
        private long _from, _to, _groupEnd, _heldBytes, _spelledRow = -1;
        private int _length;

        public override ReadOnlySpan<byte> At(long row)
        {
            if (row == _spelledRow)
            {
                return _text.AsSpan(0, _length);
            }

            try
            {
                while (row >= _to)
                {
                    ReadBatch(row);
                }

                var text = _places[row - _from] is >= 0 and var place ? spell(_values[place], _text) : [];
                (_spelledRow, _length) = (text == _text.AsSpan(0, Math.Min(text.Length, _text.Length)) ? row : -1, text.Length);
                return text;
            }
            catch (Exception error) when (ReadFaults.IsDamage(error))
            {
                throw new InputException($"The Parquet file is damaged in the column {Wording.Quote(field.Name)}. Download or save it again.", file.Name);
            }
        }

        public override void Dispose()
        {
            _reader?.Dispose();
            _rowGroup?.Dispose();
            (_reader, _rowGroup) = (null, null);
            base.Dispose();
        }

        private void ReadBatch(long row)
        {
            if (row >= _groupEnd)
            {
                OpenGroupOf(row);
            }

            var count = _reader!.ReadBatch(Math.Min(BatchRows, _groupEnd - _to), hasNulls ? _places : null, null, _values, out var filled);
            short next = 0;
            for (var i = 0; i < count; i++)
            {
                _places[i] = hasNulls && _places[i] == 0 ? (short)-1 : next++;
            }

            (_from, _to) = count > 0 && next == filled ? (_to, _to + count) : throw new InvalidDataException();
        }

        private void OpenGroupOf(long row)
        {
            Dispose();
            while (row >= _groupEnd)
            {
                (_to, _groupEnd) = (_groupEnd, _groupEnd + file.GroupRows[++_group]);
            }

            var bytes = file.BytesToRead(field.Column, _group);
            (file.HeldBytes, _heldBytes) = (file.HeldBytes - _heldBytes + bytes, bytes);
            if (file.HeldBytes > ImportLimits.ParquetPageBytes)
            {
                throw new InputException($"Unpacked, the pages that hold one row pass the limit of {ImportLimits.ParquetPageBytes >> 30} GB. Save the file with smaller row groups.", file.Name);
            }

            if (_values.Length == 0)
            {
                (_values, _places) = (new T[BatchRows], new short[BatchRows]);
            }

            _rowGroup = file.Open(_group);
            _reader = (ColumnReader<T>)_rowGroup.Column(field.Column);
        }
    }
}
