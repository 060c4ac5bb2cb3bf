using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>How a <see cref="UtxoSnapshot"/> lies at the end of a <see cref="ScanFile"/>.</summary>
internal static class SnapshotFormat
{
    public static void Write(BinaryWriter writer, UtxoSnapshot snapshot)
    {
        writer.Write(snapshot.Height);
        writer.Write(snapshot.MissingFrom);
        writer.Write(snapshot.Addresses[0]);
        writer.Write(snapshot.Addresses[1]);
        var fundings = snapshot
            .Unspent.Concat(snapshot.Spent)
            .Where(one => one.Funding is not null)
            .DistinctBy(one => one.Point.Hash)
            .ToList();
        writer.Write(fundings.Count);
        fundings.ForEach(one => WriteBytes(writer, one.Funding!.ToBytes()));
        foreach (var list in new[] { snapshot.Unspent, snapshot.Spent })
        {
            writer.Write(list.Count);
            foreach (var (point, output, height, isCoinbase, _) in list)
            {
                writer.Write(point.Hash.ToBytes());
                writer.Write(point.N);
                writer.Write(output.Value.Satoshi);
                WriteBytes(writer, output.ScriptPubKey.ToBytes());
                writer.Write(height);
                writer.Write(isCoinbase);
            }
        }
    }

    public static UtxoSnapshot Read(BinaryReader reader)
    {
        var (height, missingFrom, addresses) = (reader.ReadInt64(), reader.ReadInt64(), new[] { reader.ReadInt32(), reader.ReadInt32() });
        Dictionary<uint256, Transaction> fundings = [];
        for (var count = reader.ReadInt32(); count > 0; count--)
        {
            var funding = RawTransaction.TryParse(ReadBytes(reader)) ?? throw new FormatException();
            fundings[funding.GetHash()] = funding;
        }

        return new UtxoSnapshot(height, addresses, Unspent: ReadList(), Spent: ReadList()) { MissingFrom = missingFrom };

        List<ListedOutput> ReadList()
        {
            List<ListedOutput> list = [];
            for (var count = reader.ReadInt32(); count > 0; count--)
            {
                var point = new OutPoint(new uint256(reader.ReadBytes(32)), reader.ReadUInt32());
                var output = new TxOut(Money.Satoshis(reader.ReadInt64()), Script.FromBytesUnsafe(ReadBytes(reader)));
                list.Add(new(point, output, reader.ReadInt64(), reader.ReadBoolean(), fundings.GetValueOrDefault(point.Hash)));
            }

            return list;
        }
    }

    private static byte[] ReadBytes(BinaryReader reader) => reader.ReadBytes(Math.Min(reader.ReadInt32(), RawTransaction.MaxBytes));

    private static void WriteBytes(BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }
}
