%PHYPROOF_BUILD Compile phyproof_mex into a folder, by default the current one.
%   It links the static library, so the result needs no other file of phyproof's but phyproof.m.
function phyproof_build(folder, prefix)
    here = fileparts(mfilename('fullpath'));
    if nargin < 1
        folder = pwd;
    end
    if nargin < 2  % this file is in PREFIX/share/phyproof/matlab
        prefix = fileparts(fileparts(fileparts(here)));
    end
    files = {fullfile(here, 'phyproof_mex.c'), fullfile(prefix, 'lib', 'libphyproof.a'), ...
             fullfile(prefix, 'include', 'phyproof', 'model.h')};
    if ~exist(files{2}, 'file')
        error('phyproof:notBuilt', ['there is no %s; call phyproof_build(FOLDER, PREFIX) with ' ...
              'the folder that phyproof was installed or built in'], files{2});
    end

    % Octave's mex cannot take a path with a space, so all happens in a scratch folder.
    scratch = tempname;
    mkdir(fullfile(scratch, 'phyproof'));
    copyfile(files{1}, scratch);
    copyfile(files{2}, scratch);
    copyfile(files{3}, fullfile(scratch, 'phyproof'));
    compile_in(scratch);
    copyfile(fullfile(scratch, ['phyproof_mex.' mexext]), folder);
    if exist('OCTAVE_VERSION', 'builtin')
        confirm_recursive_rmdir(false, 'local');
    end
    rmdir(scratch, 's');
    rehash;
end

function compile_in(scratch)
    back = pwd;
    leave = onCleanup(@() cd(back));
    cd(scratch);
    mex('-I.', 'phyproof_mex.c', 'libphyproof.a');
end
