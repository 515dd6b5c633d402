! Calls VUMAT on one block as ABAQUS/Explicit does, in the precision of vaba_param.inc. Standard
! input gives
!
!     cmname
!     nblock ndir nshr nstatev nprops [release]
!     props density stateOld
!     lanneal stepTime totalTime dt tempOld tempNew strainInc      (a line for each call)
!
! with arrays in Fortran's order. Each call prints a line for each point: enerInternNew,
! enerInelasNew, stressNew, strainInc and stateNew. The point k lies at (k, 2 k, 3 k).
!
! Release 0, the default, passes lanneal with zeros behind it in memory, and 1 with ones. Release 2
! passes jInfoArray, for point 3 of the elements 101, 102, ..., and 3 does so for a card with EFFMOD.
program explicit
  include 'vaba_param.inc'
  character(len=80) :: cmname, sizes
  allocatable :: jInfoArray(:)
  allocatable :: props(:), density(:), dtArray(:), coordMp(:, :), strainInc(:, :), unread(:, :), &
                 tempOld(:), stressOld(:, :), stateOld(:, :), enerInternOld(:), enerInelasOld(:), &
                 tempNew(:), stressNew(:, :), stateNew(:, :), enerInternNew(:), enerInelasNew(:)

  read '(a)', cmname
  read '(a)', sizes
  sizes = trim(sizes) // ' 0'
  read (sizes, *) nblock, ndir, nshr, nstatev, nprops, kRelease
  zero = 0
  unset = -huge(zero)
  allocate (props(nprops), density(nblock), dtArray(2 * nblock + 1), coordMp(nblock, 3), &
            strainInc(nblock, ndir + nshr), unread(nblock, 9), tempOld(nblock), tempNew(nblock), &
            stressNew(nblock, ndir + nshr), stateNew(nblock, nstatev), enerInternNew(nblock), &
            enerInelasNew(nblock), source=unset)
  allocate (stressOld(nblock, ndir + nshr), stateOld(nblock, nstatev), enerInternOld(nblock), &
            enerInelasOld(nblock), source=zero)
  read *, props, density, stateOld
  coordMp = reshape([((k * i, k=1, nblock), i=1, 3)], shape(coordMp))
  jInfoArray = [0, 3, 1, 1, kRelease - 2, 9, 0, 0, (100 + k, k=1, nblock)]
  if (kRelease < 2) jInfoArray = kRelease
  do
    read (*, *, iostat=iostat) jInfoArray(1), stepTime, totalTime, dtArray(1), tempOld, tempNew, &
      strainInc
    if (is_iostat_end(iostat)) exit
    if (iostat /= 0) stop 3
    stressNew = unset
    stateNew = unset
    enerInternNew = unset
    enerInelasNew = unset
    call vumat(nblock, ndir, nshr, nstatev, 0, nprops, jInfoArray, stepTime, totalTime, dtArray, &
               cmname, coordMp, unread, props, density, strainInc, unread, tempOld, unread, &
               unread, unread, stressOld, stateOld, enerInternOld, enerInelasOld, tempNew, unread, &
               unread, unread, stressNew, stateNew, enerInternNew, enerInelasNew)
    do k = 1, nblock
      print '(*(es25.16e3))', enerInternNew(k), enerInelasNew(k), stressNew(k, :), &
        strainInc(k, :), stateNew(k, :)
    end do
    ! The answers of the data check are thrown away.
    if (totalTime <= 0) cycle
    stressOld = stressNew
    stateOld = stateNew
    enerInternOld = enerInternNew
    enerInelasOld = enerInelasNew
  end do
end program
