// SPDX-License-Identifier: Apache-2.0
pragma solidity 0.8.39;

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";

/// @title Registry of Dataset Licensing Records
/// @author Datadeed
/// @notice Keeps the times at which a signed record was anchored, revoked and given an advisory.
/// @dev No owner and no upgrade path. Anyone may relay: a signature is the only authority.
contract LicenseRegistry {
    /// @dev The EIP-712 message that every signer of a record signs.
    struct DatasetLicense {
        bytes32 dlrId;
        bytes16 campaignId;
        bytes32 datasetArtifactHash;
        bytes32 licenseTermsHash;
        bool revocable;
    }

    struct SignedLicense {
        DatasetLicense license;
        address issuer;
        bytes signature;
    }

    /// @dev Each time is zero until it is set, and is set once.
    struct Entry {
        uint64 anchoredAt;
        uint64 revokedAt;
        uint64 advisedAt;
    }

    /// @dev No chain id or address on purpose: a licence says the same on every chain.
    bytes32 private constant DOMAIN_SEPARATOR =
        keccak256(
            abi.encode(keccak256("EIP712Domain(string name,string version)"), keccak256("Datadeed"), keccak256("1"))
        );
    bytes32 private constant LICENSE_TYPE =
        keccak256(
            "DatasetLicense(bytes32 dlrId,bytes16 campaignId,bytes32 datasetArtifactHash,bytes32 licenseTermsHash,bool revocable)"
        );
    bytes32 private constant REVOCATION_TYPE = keccak256("Revocation(bytes32 dlrId,string ground)");
    bytes32 private constant ADVISORY_TYPE = keccak256("Advisory(bytes32 dlrId,string reason)");

    /// @dev What one contract wallet may burn in a batch. A wallet that needs more uses `anchor`.
    uint256 private constant BATCH_WALLET_GAS = 1_000_000;

    mapping(address issuer => mapping(bytes32 digest => Entry entry)) private _entries;

    /// @notice A record was anchored for the first time under this issuer.
    /// @param dlrId SHA-256 of the record
    /// @param campaignId The 16 bytes of the campaign's UUID
    /// @param datasetArtifactHash SHA-256 of the dataset file
    /// @param licenseTermsHash SHA-256 of the terms document
    /// @param issuer The signer
    /// @param issuerSignature Its signature over the `DatasetLicense`
    event LicenseAnchored(
        bytes32 indexed dlrId,
        bytes16 indexed campaignId,
        bytes32 indexed datasetArtifactHash,
        bytes32 licenseTermsHash,
        address issuer,
        bytes issuerSignature
    );

    /// @notice The issuer revoked a record. It takes effect after the record's notice period.
    /// @param dlrId SHA-256 of the record
    /// @param issuer The signer
    /// @param ground Why
    /// @param signature Its signature over the `Revocation`
    event LicenseRevoked(bytes32 indexed dlrId, address indexed issuer, string ground, bytes signature);

    /// @notice The issuer warned about a record without revoking it.
    /// @param dlrId SHA-256 of the record
    /// @param issuer The signer
    /// @param reason The warning
    /// @param signature Its signature over the `Advisory`
    event AdvisoryPosted(bytes32 indexed dlrId, address indexed issuer, string reason, bytes signature);

    error InvalidSignature();
    error NotAnchored();
    error Irrevocable();
    error InsufficientGas();

    /// @notice Anchors one record. Anchoring it again changes nothing.
    /// @param signed The record's on-chain fields, with a signer and its signature
    function anchor(SignedLicense calldata signed) external {
        if (!_anchor(signed, false)) revert InvalidSignature();
    }

    /// @notice Anchors several records, passing over any whose signature is bad.
    /// @param batch The records
    /// @return anchored For each record, whether it is now in the registry
    function anchorBatch(SignedLicense[] calldata batch) external returns (bool[] memory anchored) {
        anchored = new bool[](batch.length);
        for (uint256 i = 0; i < batch.length; ++i) {
            anchored[i] = _anchor(batch[i], true);
        }
    }

    /// @notice Revokes an anchored, revocable record. Revoking it again changes nothing.
    /// @param license The record's on-chain fields
    /// @param issuer The signer under which it is anchored
    /// @param ground Why it is revoked
    /// @param signature The issuer's signature over the `Revocation`
    function revoke(
        DatasetLicense calldata license,
        address issuer,
        string calldata ground,
        bytes calldata signature
    ) external {
        if (!license.revocable) revert Irrevocable();
        Entry storage entry = _authorise(REVOCATION_TYPE, license, issuer, ground, signature);
        if (entry.revokedAt != 0) return;
        entry.revokedAt = uint64(block.timestamp);
        emit LicenseRevoked(license.dlrId, issuer, ground, signature);
    }

    /// @notice Posts the issuer's warning on an anchored record. Only the first one is kept.
    /// @param license The record's on-chain fields
    /// @param issuer The signer under which it is anchored
    /// @param reason The warning
    /// @param signature The issuer's signature over the `Advisory`
    function advise(
        DatasetLicense calldata license,
        address issuer,
        string calldata reason,
        bytes calldata signature
    ) external {
        Entry storage entry = _authorise(ADVISORY_TYPE, license, issuer, reason, signature);
        if (entry.advisedAt != 0) return;
        entry.advisedAt = uint64(block.timestamp);
        emit AdvisoryPosted(license.dlrId, issuer, reason, signature);
    }

    /// @notice The three times of an entry, in Unix seconds; zero for what has not happened.
    /// @param issuer The signer
    /// @param digest The EIP-712 digest of the `DatasetLicense`
    /// @return anchoredAt When it was anchored
    /// @return revokedAt When it was revoked
    /// @return advisedAt When its advisory was posted
    function statusOf(
        address issuer,
        bytes32 digest
    ) external view returns (uint64 anchoredAt, uint64 revokedAt, uint64 advisedAt) {
        Entry storage entry = _entries[issuer][digest];
        return (entry.anchoredAt, entry.revokedAt, entry.advisedAt);
    }

    function _anchor(SignedLicense calldata signed, bool inBatch) private returns (bool) {
        DatasetLicense calldata license = signed.license;
        bytes32 digest = _digestOf(license);
        Entry storage entry = _entries[signed.issuer][digest];
        if (entry.anchoredAt != 0) return true;
        if (!_isSignedBy(signed.issuer, digest, signed.signature, inBatch)) return false;
        entry.anchoredAt = uint64(block.timestamp);
        emit LicenseAnchored(
            license.dlrId,
            license.campaignId,
            license.datasetArtifactHash,
            license.licenseTermsHash,
            signed.issuer,
            signed.signature
        );
        return true;
    }

    /// @dev The entry that a `Revocation` or an `Advisory` is about, once its signature is checked.
    function _authorise(
        bytes32 statementType,
        DatasetLicense calldata license,
        address issuer,
        string calldata text,
        bytes calldata signature
    ) private view returns (Entry storage entry) {
        entry = _entries[issuer][_digestOf(license)];
        if (entry.anchoredAt == 0) revert NotAnchored();
        bytes32 statement = keccak256(abi.encode(statementType, license.dlrId, keccak256(bytes(text))));
        bytes32 digest = MessageHashUtils.toTypedDataHash(DOMAIN_SEPARATOR, statement);
        if (!_isSignedBy(issuer, digest, signature, false)) revert InvalidSignature();
    }

    /// @dev ECDSA comes first because a delegated (EIP-7702) wallet has code too.
    function _isSignedBy(
        address signer,
        bytes32 digest,
        bytes calldata signature,
        bool inBatch
    ) private view returns (bool valid) {
        (address recovered, ECDSA.RecoverError failure, ) = ECDSA.tryRecoverCalldata(digest, signature);
        if (failure == ECDSA.RecoverError.NoError && recovered == signer) return true;
        if (signer.code.length == 0) return false;

        bytes memory question = abi.encodeCall(IERC1271.isValidSignature, (digest, signature));
        bytes32 yes = IERC1271.isValidSignature.selector;
        uint256 gasBefore = gasleft();
        uint256 allowance = inBatch ? BATCH_WALLET_GAS : gasBefore;
        // Only one word of the reply is copied, so a huge reply costs the batch nothing.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let answered := staticcall(allowance, signer, add(question, 0x20), mload(question), 0x00, 0x20)
            valid := and(and(answered, gt(returndatasize(), 0x1f)), eq(mload(0x00), yes))
        }
        // Otherwise a gas estimate would settle on starving a good wallet and passing over it (EIP-150 keeps 1/64).
        if (!valid && inBatch && gasBefore < BATCH_WALLET_GAS + BATCH_WALLET_GAS / 32) revert InsufficientGas();
    }

    function _digestOf(DatasetLicense calldata license) private pure returns (bytes32) {
        return MessageHashUtils.toTypedDataHash(DOMAIN_SEPARATOR, keccak256(abi.encode(LICENSE_TYPE, license)));
    }
}
