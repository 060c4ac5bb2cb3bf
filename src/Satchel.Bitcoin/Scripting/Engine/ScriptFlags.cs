namespace Satchel.Bitcoin;

/// <summary>The rules a script is held to. The names are Bitcoin Core's, without the underscores.</summary>
[Flags]
internal enum ScriptFlags
{
    None = 0,
    P2sh = 1 << 0,
    StrictEnc = 1 << 1,
    DerSig = 1 << 2,
    LowS = 1 << 3,
    NullDummy = 1 << 4,
    SigPushOnly = 1 << 5,
    MinimalData = 1 << 6,
    DiscourageUpgradableNops = 1 << 7,
    CleanStack = 1 << 8,
    CheckLockTimeVerify = 1 << 9,
    CheckSequenceVerify = 1 << 10,
    Witness = 1 << 11,
    DiscourageUpgradableWitnessProgram = 1 << 12,
    MinimalIf = 1 << 13,
    NullFail = 1 << 14,
    WitnessPubKeyType = 1 << 15,
    ConstScriptCode = 1 << 16,
    Taproot = 1 << 17,
    DiscourageUpgradableTaprootVersion = 1 << 18,
    DiscourageOpSuccess = 1 << 19,
    DiscourageUpgradablePubKeyType = 1 << 20,

    /// <summary>What a block must obey.</summary>
    Consensus = P2sh | DerSig | NullDummy | CheckLockTimeVerify | CheckSequenceVerify | Witness | Taproot,

    /// <summary>What nodes ask of a script before they relay its transaction.</summary>
    Standard =
        Consensus
        | StrictEnc
        | LowS
        | MinimalData
        | DiscourageUpgradableNops
        | CleanStack
        | DiscourageUpgradableWitnessProgram
        | MinimalIf
        | NullFail
        | WitnessPubKeyType
        | ConstScriptCode
        | DiscourageUpgradableTaprootVersion
        | DiscourageOpSuccess
        | DiscourageUpgradablePubKeyType,
}
