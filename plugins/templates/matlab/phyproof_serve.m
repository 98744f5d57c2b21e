%PHYPROOF_SERVE Answer phyproof's line protocol with those of FUNCTIONS that are named run_*.
%   It reads standard input and writes standard output, unless it is given two files.
function phyproof_serve(name, version, functions, requests, responses)
    offered = offered_among(functions);
    if nargin == 3
        from = 0;
        to = 1;
    elseif nargin == 5
        from = open_file(requests, 'r');
        close_requests = onCleanup(@() fclose(from));
        if exist(responses, 'file') == 2 && strncmp(fileread(responses), '{"phyproof"', 11)
            error('phyproof:badCall', '%s holds requests; name another file to write', responses);
        end
        to = open_file(responses, 'w');
        close_responses = onCleanup(@() fclose(to));
    else
        error('phyproof:badCall', 'give a file of requests and one for the responses, or neither');
    end

    send(to, sprintf('{"name": %s, "version": %s, "operations": %s}', jsonencode(name), ...
                     jsonencode(version), jsonencode(offered(:, 1)')));
    line = next_line(from);
    while ischar(line)
        opening = find(line == '{', 1);
        if ~isempty(opening)
            request = jsondecode(line(opening:end));
            if isfield(request, 'id')
                send(to, ['{"id": ' jsonencode(request.id) ', ' answer(request, offered) '}']);
            end
        end
        line = next_line(from);
    end
end

% Rows of: the operation, its inputs' types, its outputs' types, its function.
function offered = offered_among(functions)
    known = phyproof_operations();
    offered = cell(0, 4);
    for i = 1:numel(functions)
        name = func2str(functions{i});
        row = strcmp(strcat('run_', strrep(known(:, 1), '.', '_')), name);
        if any(row)
            offered(end + 1, :) = [known(row, :), functions(i)];
        elseif strncmp(name, 'run_', 4)
            fprintf(2, '%s is not offered: no operation has that name\n', name);
        end
    end
end

function file = open_file(path, mode)
    [file, why] = fopen(path, mode);
    if file < 0
        error('phyproof:badCall', 'cannot open %s (%s)', path, why);
    end
end

% -1 at the end. Octave's fgetl(stdin) would wait for the next line before it gave this one.
function line = next_line(from)
    if from ~= 0
        line = fgetl(from);
        return;
    end
    try
        line = input('', 's');
    catch
        line = -1;
    end
end

function send(to, line)
    fprintf(to, '%s\n', line);
    if exist('OCTAVE_VERSION', 'builtin')
        fflush(to);
    end
end

function reply = answer(request, offered)
    try
        row = offered(strcmp(offered(:, 1), request.op), :);
        if isempty(row)
            error('phyproof:unsupported', 'not offered');
        end
        [input_types, output_types, run] = row{2:4};
        in = struct();
        for name = fieldnames(input_types)'
            in.(name{1}) = decode(request.in.(name{1}), input_types.(name{1}));
        end
        out = run(in);
        if ~isstruct(out) || ~isscalar(out) || ~all(isfield(output_types, fieldnames(out)))
            error('phyproof:badAnswer', 'out must be a struct with the fields %s', ...
                  strjoin(fieldnames(output_types)', ', '));
        end
        members = cellfun(@(name) ['"' name '": ' encode(out.(name), output_types.(name), name)], ...
                          fieldnames(out)', 'UniformOutput', false);
        reply = ['"out": {' strjoin(members, ', ') '}'];
    catch failure
        if strcmp(failure.identifier, 'phyproof:unsupported')
            reply = ['"unsupported": ' jsonencode(failure.message)];
        else
            reply = ['"error": ' jsonencode(failure.message)];
        end
    end
end

function value = decode(given, type)
    switch type
        case 'bits'
            bits = mod(floor(bytes_of(given)' ./ 2 .^ (7:-1:0)'), 2);
            value = reshape(bits(1:given.bits), [], 1);
        case 'soft'
            value = mod(bytes_of(given) + 128, 256) - 128;
        case {'blocks', 'soft_list'}
            value = arrayfun(@(item) decode(item, item_type(type)), reshape(given, 1, []), ...
                             'UniformOutput', false);
        otherwise
            value = given(:);
            if ischar(given)
                value = hex2dec(given(3:end));
            end
    end
end

function bytes = bytes_of(string)
    digits = double(string.hex) - '0';
    bytes = ([16 1] * reshape(digits - ('a' - '9' - 1) * (digits > 9), 2, []))';
end

function type = item_type(list)
    types = struct('blocks', 'bits', 'soft_list', 'soft', 'integers', 'number');
    type = types.(list);
end

% Not by jsonencode, which writes a list of one as the bare item, and large integers as reals.
function text = encode(value, type, name)
    switch type
        case {'blocks', 'soft_list', 'integers'}
            if ~iscell(value) && strcmp(type, 'integers')
                value = num2cell(value);
            elseif ~iscell(value) && isrow(value) && ~isempty(value)
                value = {value};
            elseif ~iscell(value)
                value = num2cell(value, 1);
            end
            items = cellfun(@(item) encode(item, item_type(type), name), value(:)', ...
                            'UniformOutput', false);
            text = ['[' strjoin(items, ', ') ']'];
        case 'bits'
            bits = whole_numbers(value, -1, 1, 0, [name ' must be a vector of 0 and 1']) == 1;
            bytes = 2 .^ (7:-1:0) * reshape([bits; zeros(mod(-numel(bits), 8), 1)], 8, []);
            text = sprintf('{"bits": %d, "hex": "%s"}', numel(bits), hex_of(bytes));
        case 'soft'
            soft = whole_numbers(value, -128, 127, 127, ...
                                 [name ' must be a vector of whole numbers from -128 to 127']);
            text = sprintf('{"soft": %d, "hex": "%s"}', numel(soft), hex_of(mod(soft', 256)));
        case 'boolean'
            text = jsonencode(one_number(value, 0, 1, [name ' must be true or false']) == 1);
        otherwise
            text = sprintf('%.0f', 0 + one_number(value, -2 ^ 53, 2 ^ 53, ...
                                                  [name ' must be one whole number']));
    end
end

function text = hex_of(bytes)
    digits = '0123456789abcdef';
    text = digits(reshape([floor(bytes / 16); mod(bytes, 16)], 1, []) + 1);
end

function numbers = whole_numbers(value, low, high, filler, complaint)
    fits = (isnumeric(value) || islogical(value)) && isreal(value) && ...
           (isvector(value) || isempty(value));
    if fits
        numbers = full(double(value(:)));
        numbers(isnan(numbers)) = filler;
        fits = all(numbers >= low & numbers <= high & numbers == round(numbers));
    end
    if ~fits
        error('phyproof:badAnswer', '%s', complaint);
    end
end

function number = one_number(value, low, high, complaint)
    number = whole_numbers(value, low, high, NaN, complaint);
    if ~isscalar(number)
        error('phyproof:badAnswer', '%s', complaint);
    end
end
