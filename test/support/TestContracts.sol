// SPDX-License-Identifier: Apache-2.0
pragma solidity 0.8.39;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

/// A two-of-two ERC-1271 wallet whose first owner can be replaced.
contract PairWallet {
    address private first;
    address private second;

    constructor(address first_, address second_) {
        (first, second) = (first_, second_);
    }

    function replaceFirst(address owner) external {
        first = owner;
    }

    function isValidSignature(bytes32 digest, bytes calldata signature) external view returns (bytes4) {
        bool both = ECDSA.recover(digest, signature[:65]) == first && ECDSA.recover(digest, signature[65:]) == second;
        return both ? this.isValidSignature.selector : bytes4(0);
    }
}

/// Burns all the gas that it is given.
contract GreedyWallet {
    fallback() external {
        assembly {
            invalid()
        }
    }
}

/// Says that everything was anchored long ago.
contract LookAlikeRegistry {
    function statusOf(address, bytes32) external pure returns (uint64, uint64, uint64) {
        return (1, 0, 0);
    }
}
