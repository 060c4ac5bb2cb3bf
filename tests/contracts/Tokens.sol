// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

// Each token gives its deployer 1,000,000,000 units.
abstract contract Book {
    mapping(address => uint256) public balanceOf;

    event Transfer(address indexed from, address indexed to, uint256 value);

    constructor() {
        balanceOf[msg.sender] = 1e9;
    }

    function move(address to, uint256 value) internal {
        balanceOf[msg.sender] -= value;
        balanceOf[to] += value;
        emit Transfer(msg.sender, to, value);
    }
}

contract Dollar is Book {
    enum Mood { Willing, ReturnsFalse, Reverts, LogsNothing, TakesATenth }

    uint8 public decimals = 6;
    string public symbol = "USD";
    Mood mood;

    function setMood(Mood to) external { mood = to; }
    function setSymbol(string calldata to) external { symbol = to; }
    function setDecimals(uint8 to) external { decimals = to; }

    function transfer(address to, uint256 value) external returns (bool) {
        require(mood != Mood.Reverts, "paused");
        if (mood == Mood.ReturnsFalse) return false;
        if (mood == Mood.LogsNothing) {
            balanceOf[msg.sender] -= value;
            balanceOf[to] += value;
        } else if (mood == Mood.TakesATenth) {
            move(address(this), value / 10);
            move(to, value - value / 10);
        } else {
            move(to, value);
        }
        return true;
    }
}

// Older than the standard: a bytes32 symbol, and a transfer that returns nothing.
contract Antique is Book {
    uint256 public constant decimals = 2;
    bytes32 public constant symbol = "OLD";

    function transfer(address to, uint256 value) external { move(to, value); }
}

contract Nameless is Book {
    uint8 public constant decimals = 0;
}

contract Undecided is Book {
    function transfer(address to, uint256 value) external { move(to, value); }
}

// Its event has ERC-721's shape.
contract Collectible {
    uint8 public constant decimals = 0;

    event Transfer(address indexed from, address indexed to, uint256 indexed id);

    function transfer(address to, uint256 id) external { emit Transfer(msg.sender, to, id); }
}

contract Diary {
    event Noted(address indexed author, string indexed tag, int16 mood, string text);
    event Counted(uint256 indexed number);

    function note(string calldata tag, int16 mood, string calldata text) external { emit Noted(msg.sender, tag, mood, text); }

    function count(uint256 from, uint256 to) external {
        for (; from <= to; from++) emit Counted(from);
    }
}
