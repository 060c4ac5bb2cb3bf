// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

contract Nameplate {
    string public name;
    address public owner = msg.sender;
    uint256 public changes;

    constructor(string memory first) {
        name = first;
    }

    function changeName(string calldata next) external {
        name = next;
        changes++;
    }
}

contract Workshop {
    struct Job {
        address client;
        int64[] offsets;
        string note;
    }

    error TooSmall(uint256 given, uint256 least);

    string public picked;
    bytes32 public jobsHash;

    constructor(uint256 least) payable {
        require(msg.value >= least, TooSmall(msg.value, least));
    }

    function fund() external payable {}

    function store(Job[] calldata jobs) external {
        jobsHash = keccak256(abi.encode(jobs));
    }

    function echo(Job[] calldata jobs, bytes2[2] calldata tags) external pure returns (Job[] memory, bytes2[2] memory) {
        return (jobs, tags);
    }

    function caller() external view returns (address) {
        return msg.sender;
    }

    function sizes() external pure returns (uint8 width, bool metric) {
        return (7, true);
    }

    function broken() external pure returns (uint256) {
        revert("out of order");
    }

    function pick(uint8) external {
        picked = "number";
    }

    function pick(string calldata) external {
        picked = "text";
    }

    function pick(uint8, bool) external {
        picked = "pair";
    }

    function fail(uint256 how) external returns (uint256) {
        picked = "failed";
        require(how != 1, "closed \x1b[2J today");
        require(how != 2, TooSmall(how, 10));
        require(how != 3);
        return 1 / (how - 4);
    }
}

library Doubling {
    function twice(uint256 number) external pure returns (uint256) {
        return 2 * number;
    }
}

contract Doubler {
    function twice(uint256 number) external pure returns (uint256) {
        return Doubling.twice(number);
    }
}

contract Voucher is ERC20("Voucher", "VCH") {
    constructor() {
        _mint(msg.sender, 1000e18);
    }
}

// Refuses by returning false, as ERC-20 allows, and takes any payee.
contract QuietVoucher {
    function transfer(address, uint256 amount) external pure returns (bool) {
        return amount <= 100;
    }

    function setApprovalForAll(address, bool) external {}
}
