// SPDX-License-Identifier: MIT
pragma solidity ^0.8.0;

/// Answers as the OP stack's predeploy does, with prices that a test can work out.
contract GasPriceOracle {
    function getL1Fee(bytes calldata unsignedTransaction) external pure returns (uint256) {
        return unsignedTransaction.length * 1000 gwei;
    }

    function getOperatorFee(uint256 gas) external pure returns (uint256) {
        return gas * 3 gwei;
    }
}
