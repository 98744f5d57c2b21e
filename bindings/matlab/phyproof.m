%PHYPROOF Run an operation of phyproof's golden model.
%   OUT = PHYPROOF(OP, NAME, VALUE, ...) or OUT = PHYPROOF(OP, STRUCT) gives a struct of outputs.
%   [OUT, INFO] = PHYPROOF(...) also gives INFO.basis, INFO.clause, INFO.remarks, and
%   INFO.fillers, which marks the NULL fillers of each string. Do not compare those positions.
%   NAMES = PHYPROOF() lists the operations.
%
%   Bits are 0 and 1, with -1 or NaN for a NULL filler. Soft values are whole numbers from -128
%   to 127, where positive means 0. Either goes in as a row or column of any real class, and comes
%   out as a column of doubles, with fillers as 0 or 127. A list of them is a cell array, or
%   goes in as a matrix with one in each column.
%
%   Errors have the identifiers phyproof:badCall, phyproof:badInput and phyproof:noMemory.
%
%   Example:
%     out = phyproof('nr.ldpc.encode', 'data', [1 0 1 1 0 1], 'bg', 2, 'Zc', 2);
function varargout = phyproof(varargin)
    if exist('phyproof_mex', 'file') ~= 3
        error('phyproof:notBuilt', 'phyproof_mex is not on the path; run phyproof_build once');
    end
    if nargin > 0
        varargin = [convert(varargin(1)), {inputs_struct(varargin(2:end))}];
    end
    [varargout{1:max(nargout, 1)}] = phyproof_mex(varargin{:});
end

function in = inputs_struct(words)
    if numel(words) == 1 && isstruct(words{1}) && isscalar(words{1})
        in = words{1};
        return;
    end
    names = convert(words(1:2:end));
    if mod(numel(words), 2) || ~all(cellfun(@isvarname, names))
        error('phyproof:badCall', 'give the inputs as NAME, VALUE pairs, or as one struct');
    end
    if numel(unique(names)) < numel(names)
        error('phyproof:badCall', 'an input is given twice');
    end
    in = cell2struct(words(2:2:end), names, 2);
end

% MATLAB's "text" to 'text'.
function words = convert(words)
    for i = find(cellfun(@(word) isa(word, 'string'), words))
        words{i} = char(words{i});
    end
end
