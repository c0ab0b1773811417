using RidePricing.Core;
using RidePricing.Core.Contracts;

namespace RidePricing.Experiments.Running;

/// <summary>A map within a stored <see cref="RunResult"/>. It holds the map's structs as they lie in memory, so a change to one needs a new format version.</summary>
internal static class MapFormat
{
    public static MapFrames Read(BinaryReader reader) => new(reader.ReadList(reader.ReadString))
    {
        Shape = (PlaceShape)reader.ReadInt32(),
        PlaceSize = new(reader.ReadSingle(), reader.ReadSingle()),
        Places = reader.ReadArray<System.Numerics.Vector2>(),
        PlaceNames = reader.ReadList(reader.ReadString),
        Links = reader.ReadArray<MapLink>(),
        Layers = reader.ReadList(() => new MapLayer(reader.ReadString(), reader.ReadArray<float>())),
        Arrows = reader.ReadArray<MapArrow>(),
        Routes = reader.ReadArray<MapLeg>(),
        Marks = reader.ReadArray<MapMark>(),
    };

    public static void Write(BinaryWriter writer, MapFrames map)
    {
        writer.WriteList(map.Frames, writer.Write);
        writer.Write((int)map.Shape);
        writer.Write(map.PlaceSize.X);
        writer.Write(map.PlaceSize.Y);
        writer.WriteArray<System.Numerics.Vector2>(map.Places);
        writer.WriteList(map.PlaceNames, writer.Write);
        writer.WriteArray<MapLink>(map.Links);
        writer.WriteList(map.Layers, layer =>
        {
            writer.Write(layer.Name);
            writer.WriteArray<float>(layer.Values);
        });
        writer.WriteArray<MapArrow>(map.Arrows);
        writer.WriteArray<MapLeg>(map.Routes);
        writer.WriteArray<MapMark>(map.Marks);
    }
}
